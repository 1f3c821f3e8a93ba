/* Tells mm/ and its subsystems what happens during a run, for kernel/memory_manager.h. */
#include "drivers/pit.h"
#include "kernel/memory_manager.h"
#include "kernel/replay/replay.h"
#include "kernel/time/timers.h"
#include "lib/replay_call.h"
#include "mm/check/invariants.h"
#include "mm/exact/quick.h"
#include "mm/exact/replayer_pages.h"
#include "mm/exact/visible.h"
#include "mm/observe/events.h"
#include "mm/observe/result.h"
#include "mm/pageout/load_control.h"
#include "mm/pinning/pins.h"
#include "mm/space/directories.h"
#include "mm/swap/queue.h"
#include "mm/time/virtual_time.h"
#include "mm/tlb/misses.h"

#define RESIZES_A_SECOND 25

/* Two kinds of trap need no frame, and so are not among the run's faults, but Linux counts them as
 * minor faults. One maps a file's page that is already resident. The other is the first write to a
 * page that is no longer shared; an exact run cannot tell that from its own traps. */
static bool is_light_fault(const struct fault *fault, pte_t before)
{
    bool was_empty = !(before & ~PTE_USED);
    bool was_read_only = fault->write && !(before & PTE_WRITABLE) && !is_exact_run();
    return fault->page >= USER_START && (was_empty || was_read_only);
}

static frame_t frame_of_page(const struct fault *fault)
{
    const pte_t *pte = find_pte(fault->space->directory, fault->address);
    const struct frame *frame = pte ? pte_frame(*pte) : NULL;
    return frame ? frame_number(frame) : NO_FRAME;
}

MAY_SLEEP enum fault_result memory_on_fault(struct fault *fault)
{
    if (is_replayers_own(fault))
        return map_replayers_page(fault);
    if (tlb_uses_traps() && tlb_before_fault(fault))
        return FAULT_HANDLED;
    if (options.quick &&
        quick_serve_trap(fault, another_thread_is_ready() || timers_earliest() != NEVER))
        return FAULT_HANDLED;

    struct usage *usage = &fault->space->usage;
    const pte_t *pte =
        fault->address < KERNEL_BASE ? find_pte(fault->space->directory, fault->address) : NULL;
    pte_t before = pte ? *pte : 0;
    uint64_t counted = usage->faults + usage->reclaims;
    enum fault_result result = handle_page_fault(fault);
    announce(EVENT_RETURN, .frame = result == FAULT_HANDLED ? frame_of_page(fault) : NO_FRAME);
    if (result == FAULT_HANDLED && usage->faults + usage->reclaims == counted)
        usage->light_faults += is_light_fault(fault, before);
    if (tlb_uses_traps() && result == FAULT_HANDLED)
        tlb_after_fault(fault);
    return result;
}

void memory_explain_shortage(char *reason, size_t size)
{
    if (slots.total == 0)
        format(reason, size, "out of memory: all %u frames are full, and there is no swap disk",
               frame_count);
    else if (slots.free == 0)
        format(reason, size, "out of memory: all %u frames and %u swap slots are full", frame_count,
               slots.total - slots.retired);
    else
        format(reason, size, "out of memory: no room for page tables or regions");
}

static bool reads_clock(uint32_t system_call)
{
    /* time, times, getrusage, gettimeofday, clock_gettime and clock_gettime64 */
    static const uint32_t numbers[] = {13, 43, 77, 78, 265, 403};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        if (system_call == numbers[i])
            return true;
    return false;
}

MAY_SLEEP bool memory_on_system_call(uint32_t number, const uint32_t *arguments, int32_t *result)
{
    (void)arguments;
    if (options.quick && reads_clock(number))
        quick_note_clock_reading();
    if (number != SYS_NEXT_REFERENCE)
        return false;
    *result = replay_next_reference();
    return true;
}

/* In an exact run, no references are counted while a program loops on pages that do not trap. After
 * a second of that, let the other processes run, and advance the clock so that alarms still
 * come. */
static void watch_for_spinning(void)
{
    static uint64_t references;
    static uint32_t still;
    still = counts.refs == references ? still + 1 : 0;
    references = counts.refs;
    if (still == PIT_SLOWEST_HZ) {
        quantum_expired = true;
        load_control_note_spinning(current_space);
        timers_skip(A_SECOND);
        still = 0;
    }
}

/* QEMU's TLB starts small, and grows only when it is flushed. With a single process it would never
 * be flushed, and would always have many misses. */
static void let_tlb_grow(struct space *running)
{
    if (options.grow_tlb && running->time % (options.hz / RESIZES_A_SECOND + 1) == 0)
        space_activate(running);
}

void memory_on_tick(struct space *running)
{
    if (time_is_references()) {
        if (running)
            watch_for_spinning();
        return;
    }
    if (running) {
        pins_tick(running);
        let_tlb_grow(running);
    }
    time_tick(running);
}

void memory_on_first_load(void)
{
    if (is_replay())
        replay_map_pages();
}

MAY_SLEEP void memory_on_return_to_user(void)
{
    if (options.load_control)
        load_control_checkpoint(current_space);
    if (options.check)
        check_now_and_then();
}

void memory_on_user_time(uint32_t length)
{
    sample_resident_set(current_space, length);
}

void memory_on_instruction_end(void)
{
    unpin_frames(current_space);
    exact_hide_pages(current_space);
}

void memory_on_long_wait(bool begins)
{
    load_control_set_competing(current_space, !begins);
}

void memory_on_exit(bool is_last)
{
    exact_hide_pages(current_space);
    if (is_last) {
        pit_stop_clock();    /* what the listeners print now is no part of the workload's time */
        announce(EVENT_END); /* while they can still see its frames */
        pit_resume_clock();
    }
    if (is_replay())
        replay_stop();
    /* The processes of a trace have had their lines already, under their own numbers. */
    current_process->is_reported = workload.has_processes;
}

uint64_t memory_references(void)
{
    return counts.refs;
}

bool memory_disk_is_busy(void)
{
    return swap_is_busy();
}

bool memory_disk_takes_writes(void)
{
    return swap_is_writable();
}
