/* The swap disk's queue: joins neighbouring slots into one command, and deals with errors. */
#include "mm/swap/queue.h"
#include "drivers/ata.h"
#include "mm/file/file.h"
#include "mm/observe/result.h"
#include "mm/pageout.h"
#include "mm/reverse_map.h"

#define HOPELESS_WRITES 1024 /* failures in a row */
#define ERRORS_TOLD     8

struct swap_counts swap_counts;

static struct {
    struct frame *first, *last;
} queue;
static struct ata_request command;
static struct frame *moving[ATA_MAX_PAGES];
static uint32_t *checksums; /* of each slot, under check=on */
static uint32_t failed_writes;

void swap_init(void)
{
    if (options.check)
        checksums = allocate(slots.total + 1, sizeof *checksums);
}

static uint32_t checksum(const struct frame *frame)
{
    const uint32_t *words = frame_contents(frame);
    uint32_t sum = 1;
#pragma GCC unroll 16
    for (size_t i = 0; i < PAGE_SIZE / sizeof *words; i++)
        sum = (sum << 5 | sum >> 27) * 0x9e3779b1 + words[i];
    return sum;
}

/* Whether the page holds only zeroes, as it did at first. */
static bool is_as_if_untouched(const struct frame *frame)
{
    const uint32_t *words = frame_contents(frame);
    for (size_t i = 0; i < PAGE_SIZE / sizeof *words; i++)
        if (words[i])
            return false;
    if (frame->file)
        return file_of_space(frame->file)->is_memory;
    const struct region *region = region_at(first_sharer(frame), frame->address);
    return !region->mapped_file && !page_is_in_file(region, frame->address);
}

static void enqueue(struct frame *frame)
{
    frame->next_transfer = NULL;
    *(queue.first ? &queue.last->next_transfer : &queue.first) = frame;
    queue.last = frame;
}

void swap_queue_write(struct frame *frame)
{
    counts.writebacks++;
    announce(EVENT_CLEANING, .frame = frame_number(frame));
    clear_modified(frame);
    if (frame->slot)
        slot_release(frame->slot);
    frame->slot = NO_SLOT;
    if (options.skip_zero && is_as_if_untouched(frame))
        return; /* with no slot, the page starts as zeroes again */

    frame->slot = slot_allocate();
    require(frame->slot, "frame %u must be written, but swap is full", frame_number(frame));
    frame->transfer = WRITING;
    frame->failures = 0;
    enqueue(frame);
}

void swap_queue_read(struct frame *frame, struct space *space, uint32_t address)
{
    pte_t swapped = *find_pte(space->directory, address) & ~PTE_USED;
    frame->address = address;
    frame->slot = swapped >> PAGE_SHIFT;
    frame_attach(frame, space); /* and the frame takes over that PTE's use of the slot */

    for (unsigned i = 0; i < MAX_PROCESSES && slot_users(frame->slot) > 1; i++) {
        const pte_t *pte = spaces[i].directory ? frame_pte(frame, &spaces[i]) : NULL;
        if (pte && (*pte & ~PTE_USED) == swapped) {
            frame_attach(frame, &spaces[i]);
            slot_release(frame->slot);
        }
    }
    frame->transfer = READING;
    frame->failures = 0;
    enqueue(frame);
}

static void finish(struct frame *frame)
{
    frame->transfer = NO_TRANSFER;
    wake_frame_waiters(frame);
    transfer_ended(frame);
}

static void succeeded(struct frame *frame)
{
    struct space *space = frame->sharers ? process_behind(first_sharer(frame)) : NULL;
    bool of_file = frame->file && !file_of_space(frame->file)->is_memory;
    if (frame->transfer == READING) {
        swap_counts.pages_in++;
        swap_counts.file_in += of_file;
        if (space)
            space->usage.swap_in++;
    } else {
        swap_counts.pages_out++;
        swap_counts.file_out += of_file;
        failed_writes = 0;
        if (space)
            space->usage.swap_out++;
        announce(EVENT_WRITE, .page = frame->page, .frame = frame_number(frame),
                 .address = frame->address, .slot = frame->slot);
    }
    frame->failures = 0;
    finish(frame);
}

/* Retires the frame's slot and gives it another. Returns false if there is no other to try. */
static bool move_to_another_slot(struct frame *frame)
{
    slot_release(frame->slot);
    slot_retire(frame->slot);
    failed_writes++;
    frame->slot = swap_is_writable() ? slot_allocate() : NO_SLOT;
    frame->modified |= !frame->slot;
    return frame->slot;
}

static void failed(struct frame *frame, const char *how)
{
    bool reading = frame->transfer == READING;
    if (++swap_counts.errors <= ERRORS_TOLD)
        print("trap14: disk error: %s swap slot %u %s%s%s\n", reading ? "reading" : "writing",
              frame->slot, how, reading ? "" : ", so the slot is retired",
              swap_counts.errors == ERRORS_TOLD ? " (later errors are only counted)" : "");

    frame->failures = (uint8_t)MIN(frame->failures + 1, READ_ATTEMPTS + 1);
    if (reading ? frame->failures <= READ_ATTEMPTS : move_to_another_slot(frame))
        enqueue(frame);
    else
        finish(frame);
}

static void command_done(bool went_well)
{
    for (uint32_t i = 0; i < command.count; i++) {
        struct frame *frame = moving[i];
        if (!went_well && command.count > 1) {
            frame->failures = 1; /* retry each page alone, to find the bad slot */
            enqueue(frame);
        } else if (!went_well) {
            failed(frame, "failed");
        } else if (checksums && !command.write && checksum(frame) != checksums[frame->slot]) {
            failed(frame, "gave other contents than were written");
        } else {
            succeeded(frame);
        }
    }
    command.count = 0;
    swap_start();
}

/* Takes frames from the head of the queue for as long as their slots form one contiguous range.
 * Returns the lowest of those slots. */
static slot_t take_run(void)
{
    struct frame *first = queue.first, *frame = first->next_transfer;
    slot_t lowest = first->slot;
    uint32_t count = 1;
    while (frame && count < options.cluster && frame->transfer == first->transfer &&
           (frame->slot == lowest - 1 || frame->slot == lowest + count) && !frame->failures &&
           !first->failures) {
        lowest = MIN(lowest, frame->slot);
        frame = frame->next_transfer;
        count++;
    }

    command.count = count;
    for (; queue.first != frame; queue.first = queue.first->next_transfer)
        moving[queue.first->slot - lowest] = queue.first;
    return lowest;
}

void swap_start(void)
{
    if (command.count || !queue.first)
        return;

    command.first_page = take_run();
    command.write = moving[0]->transfer == WRITING;
    command.done = command_done;
    for (uint32_t i = 0; i < command.count; i++) {
        command.pages[i] = frame_contents(moving[i]);
        if (checksums && command.write)
            checksums[moving[i]->slot] = checksum(moving[i]);
    }
    swap_counts.commands++;
    ata_start(&command);
}

MAY_SLEEP void swap_wait(struct frame *frame)
{
    might_sleep();
    swap_start();
    while (frame->transfer)
        wait_for_frame(frame);
}

MAY_SLEEP void swap_wait_for_all(void)
{
    might_sleep();
    swap_start();
    while (swap_is_busy())
        wait_for_any_frame();
}

void swap_halt_until_idle(void)
{
    swap_start();
    while (swap_is_busy())
        wait_for_interrupt();
}

bool swap_is_busy(void)
{
    return command.count || queue.first;
}

bool swap_is_writable(void)
{
    return failed_writes < HOPELESS_WRITES && slots.retired < MAX(slots.total, 1);
}

bool swap_can_take(const struct frame *frame)
{
    return swap_is_writable() && (slots.free || frame->slot);
}
