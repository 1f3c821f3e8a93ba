/* Gives indexes to the pages that lib/refs_reader.c reads. */
#include "kernel/replay/typed_string.h"
#include "lib/notice.h"
#include "lib/options.h"
#include "lib/output.h"
#include "lib/refs_reader.h"

/* A page of process 0 with a small number has that number as its index, so a debugger shows page 7
 * at 0x10007000. The others get the indexes after those. */
#define SMALL_PAGES     4096
#define MAX_OTHER_PAGES 16384

#define MAX_ITEMS (1u << 24) /* so that a mistyped range is refused quickly */

static uint64_t *numbers;
static uint32_t *processes;

uint32_t typed_page_index(struct page_name page, struct reference_string *string)
{
    bool small = page.process == 0 && page.number < SMALL_PAGES;
    uint32_t index = small ? (uint32_t)page.number : SMALL_PAGES;
    while (!small && index < string->page_count &&
           (numbers[index] != page.number || processes[index] != page.process))
        index++;
    if (index == SMALL_PAGES + MAX_OTHER_PAGES)
        bad_input("the string has too many pages for the kernel to read; use trap14 run");
    string->page_count = MAX(string->page_count, index + 1);
    numbers[index] = page.number;
    processes[index] = page.process;
    return index;
}

/* Reads the whole string, prints a notice about anything ambiguous, and returns the number of
 * items. */
static uint32_t survey(struct refs_reader *reader)
{
    uint32_t count = 0, bars = 0;
    struct refs_item item;
    for (; refs_read(reader, &item); count++) {
        if (count == MAX_ITEMS)
            bad_input("the string is too long for the kernel to read; use trap14 run");
        bars += item.kind == REFERENCE_TICK;
    }
    if (reader->unseparated)
        notice("each %s of the string is a page; put commas between pages that are longer",
               reader->style == PAGES_LETTERS ? "letter" : "digit");
    else if (count == 1 && reader->style == PAGES_DECIMAL && item.page.number > 9 &&
             !options.pagesize)
        notice("the string is one reference; if each digit is a page, put commas between them");
    if (bars && !options.marked_ticks)
        notice("each | in the string is passed over; give tick=marked to make it a tick");
    return count;
}

void read_typed_string(const char *text, size_t size, struct reference_string *string)
{
    struct refs_reader reader = {text, text + size, .whole_numbers = string_page_size(false) != 0};
    struct refs_reader whole = reader;
    uint32_t once = survey(&whole);
    if ((uint64_t)once * options.repeat > MAX_ITEMS)
        bad_input("repeat=%u makes the string too long for the kernel to read; use trap14 run",
                  options.repeat);
    uint32_t most = once * options.repeat;
    uint32_t page_size = string_page_size(whole.style == PAGES_HEX);
    if (whole.style == PAGES_LETTERS && page_size)
        bad_input("pagesize= and address-bits= are for addresses, but these pages are letters");

    reference_t *references = allocate(most, sizeof *references);
    uint32_t *offsets = page_size ? allocate(MIN(most, LISTED_REFERENCES), sizeof *offsets) : NULL;
    uint32_t accesses = 0;
    numbers = allocate(SMALL_PAGES + MAX_OTHER_PAGES, sizeof *numbers);
    processes = allocate(SMALL_PAGES + MAX_OTHER_PAGES, sizeof *processes);
    *string = (struct reference_string){.references = references,
                                        .page_numbers = numbers,
                                        .processes = whole.has_processes ? processes : NULL,
                                        .style = whole.style,
                                        .page_size = page_size,
                                        .offsets = offsets};

    for (struct refs_item item; refs_read(&reader, &item);) {
        if (item.kind == REFERENCE_TICK) {
            if (options.marked_ticks)
                references[string->count++] = make_reference(0, REFERENCE_TICK);
            continue;
        }
        if (item.style != whole.style && item.page.number != 0)
            bad_input("item %u of the reference string lacks the 0x or H that others have",
                      reader.count);
        item.page.number = address_within_width(item.page.number);
        if (offsets && accesses < LISTED_REFERENCES)
            offsets[accesses++] = (uint32_t)(item.page.number % page_size);
        if (page_size)
            item.page.number /= page_size;
        references[string->count++] =
            make_reference(typed_page_index(item.page, string), item.kind);
    }
    for (uint32_t length = string->count; string->count < length * options.repeat; string->count++)
        references[string->count] = references[string->count - length];
    for (uint32_t i = accesses; offsets && i < MIN(accesses * options.repeat, LISTED_REFERENCES);
         i++)
        offsets[i] = offsets[i - accesses];
}
