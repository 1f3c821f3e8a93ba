/* The swap disk, a page at a time. Each page goes through a buffer, so that one which is used
 * before its read has ended is wrong every time, and not just on a slow day. */
#include "drivers/ata.h"
#include "kernel/process.h"
#include "labs/11-project/controls.h"
#include "labs/11-project/given/given.h"
#include "mm/kernel_memory.h"
#include "mm/swap/area.h"

#define HOPELESS_WRITES 8 /* failures in a row */

struct disk_trouble disk_trouble;
uint32_t given_slots;

static _Alignas(PAGE_SIZE) uint8_t buffer[PAGE_SIZE];
static struct ata_request command;
static bool answered, went_well;
static uint32_t next_ticket, ticket_served, failed_writes;
static struct thread_queue waiting_for_turn, waiting_for_answer;
static uint8_t *failed_reads; /* of each slot, in a row */

void disk_open(void)
{
    struct swap_area area = swap_area_open();
    if (area.bad_page_count)
        bad_input("the swap disk lists page %u as bad, and the project's kernel takes no such disk",
                  area.bad_pages[0]);
    given_slots = area.pages - 1;
    failed_reads = allocate(given_slots, sizeof *failed_reads);
}

static void hear_answer(bool succeeded)
{
    answered = true;
    went_well = succeeded;
    thread_wake_all(&waiting_for_answer);
}

bool disk_release(void)
{
    if (disk_trouble.delay != DELAYING)
        return false;
    disk_trouble.delay = NO_DELAY;
    thread_wake_all(&waiting_for_answer);
    return true;
}

static bool is_made_to_fail(bool write, uint32_t slot)
{
    if (write)
        return disk_trouble.bad_slot_step && slot % disk_trouble.bad_slot_step == 0;
    if (!current_process || current_process->pid != disk_trouble.reader)
        return false;
    if (disk_trouble.reads_near &&
        fault_address[current_space->number] / TABLE_SPAN != disk_trouble.reads_near / TABLE_SPAN)
        return false;
    bool fails = failed_reads[slot] < disk_trouble.read_failures;
    failed_reads[slot] =
        fails && disk_trouble.read_failures != FOR_EVER ? failed_reads[slot] + 1 : 0;
    return fails;
}

static void count(bool write, bool succeeded)
{
    run_counts.disk_commands++;
    run_counts.disk_errors += !succeeded;
    if (write) {
        failed_writes = succeeded ? 0 : failed_writes + 1;
        run_counts.pages_out += succeeded;
        current_space->usage.swap_out += succeeded;
    } else {
        run_counts.pages_in += succeeded;
        current_space->usage.swap_in += succeeded;
        current_space->usage.disk_faults += succeeded;
    }
}

static bool transfer(bool write, uint32_t slot, void *page)
{
    const char *name = write ? "swap_disk_write" : "swap_disk_read";
    require(slot < given_slots, "%s() was given slot %u, but there are %u, numbered from 0", name,
            slot, given_slots);
    require((uint32_t)page >= KERNEL_BASE, "%s() was given 0x%08x, which is no kernel address",
            name, (uint32_t)page);
    if (!write)
        page_copy(page, (const void *)(KERNEL_BASE + (1 << 20))); /* any rubbish will do */

    for (uint32_t ticket = next_ticket++; ticket != ticket_served;)
        thread_sleep(&waiting_for_turn);
    if (disk_trouble.delay == (write ? DELAY_NEXT_WRITE : DELAY_NEXT_READ))
        disk_trouble.delay = DELAYING;

    /* A write that is to fail becomes a read, which takes as long and changes nothing. */
    bool fails = is_made_to_fail(write, slot);
    if (write)
        page_copy(buffer, page);
    command = (struct ata_request){write && !fails, slot + 1, 1, {buffer}, hear_answer};
    answered = false;
    ata_start(&command);
    while (!answered || disk_trouble.delay == DELAYING)
        thread_sleep(&waiting_for_answer);

    bool succeeded = went_well && !fails;
    if (succeeded && !write)
        page_copy(page, buffer);
    count(write, succeeded);
    ticket_served++;
    thread_wake_all(&waiting_for_turn);
    return succeeded;
}

bool swap_disk_read(uint32_t slot, void *page)
{
    return transfer(false, slot, page);
}

bool swap_disk_write(uint32_t slot, const void *page)
{
    return transfer(true, slot, (void *)page);
}

bool memory_disk_is_busy(void)
{
    return ticket_served != next_ticket;
}

bool memory_disk_takes_writes(void)
{
    return failed_writes < HOPELESS_WRITES;
}

void wait_for_disk(void)
{
    while (memory_disk_is_busy())
        thread_sleep(&waiting_for_turn);
}
