/* lib/references.h gives the format. */
#include "mm/exact/recorder.h"
#include "drivers/ata.h"
#include "kernel/cpu/x86.h"
#include "lib/references.h"
#include "mm/kernel_memory.h"
#include "mm/swap/queue.h"

uint32_t pages_recorded;
static char *buffer; /* one page; NULL while the recording goes to the serial port */
static uint32_t buffered;
static volatile bool disk_took_page;

void recorder_start(void)
{
    if (!options.record_page)
        return;
    if (slots.total == 0 || options.record_page <= slots.total)
        bad_input("record-page=%u does not lie behind a swap area", (unsigned)options.record_page);
    buffer = kernel_page_allocate();
}

void recorder_finish(void)
{
    if (!buffer)
        return;
    output_writer(CHANNEL_RECORDING, buffer, buffered);
    kernel_page_free(buffer);
    buffer = NULL;
}

static void page_written(bool succeeded)
{
    disk_took_page = succeeded;
}

/* As with every transfer of an exact run, the CPU halts until it is over. */
static void write_page(void)
{
    swap_halt_until_idle();
    const struct ata_request request = {.write = true,
                                        .first_page = options.record_page + pages_recorded,
                                        .count = 1,
                                        .pages = {buffer},
                                        .done = page_written};
    ata_start(&request);
    while (ata_is_busy())
        wait_for_interrupt();
    if (disk_took_page)
        pages_recorded++;
    else
        recorder_finish();
    buffered = 0;
}

static inline void write_byte(char byte)
{
    if (!buffer) {
        output_writer(CHANNEL_RECORDING, &byte, 1);
        return;
    }
    buffer[buffered++] = byte;
    if (buffered == PAGE_SIZE)
        write_page();
}

static void write_name(page_t name)
{
    if (!buffer)
        output_writer(CHANNEL_RECORDING, (const char *)&name, sizeof name);
    else
        for (unsigned i = 0; i < sizeof name; i++)
            write_byte((char)(name >> 8 * i));
}

static inline void encode(page_t name, bool write)
{
    static page_t lines[RECORDING_LINES];
    unsigned line = (name ^ name >> 6 ^ name >> 12) % RECORDING_LINES;
    bool known = lines[line] == name;
    lines[line] = name;
    write_byte((char)((known ? 0 : RECORDING_NEW_PAGE) | line << 1 | write));
    if (!known)
        write_name(name);
}

void record_reference(page_t name, bool write)
{
    encode(name, write);
}

void record_rounds(const struct page_use *uses, unsigned count, unsigned rounds)
{
    while (rounds-- > 0)
        for (unsigned i = 0; i < count; i++)
            encode(uses[i].name, uses[i].write);
}

void record_gone(page_t name)
{
    if (!options.record)
        return;
    write_byte((char)RECORDING_NEW_PAGE);
    write_name(RECORDING_GONE);
    write_name(name);
}
