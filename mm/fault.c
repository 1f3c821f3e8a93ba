/* The page-fault handler: the lecture's steps, in order. kernel/exceptions.c calls it for trap 14.
 *
 * A function that can sleep is marked MAY_SLEEP, and each call of one has a comment that says so.
 * No other call sleeps. Other processes run during a sleep, so afterwards the handler looks at the
 * PTE again. kernel/cpu/sleep.h has the rules.
 *
 * announce() only tells the screen and the debuggers of a step. The `counts` are the totals that a
 * run prints at its end. POLICY_HOOK() tells the replacement policy what has happened. */
#include "mm/fault.h"
#include "mm/allocation/limits.h"
#include "mm/cow.h"
#include "mm/evict.h"
#include "mm/exact/visible.h"
#include "mm/file/pager.h"
#include "mm/observe/kernel_counts.h"
#include "mm/observe/result.h"
#include "mm/pageout.h"
#include "mm/pageout/readahead.h"
#include "mm/pageout/standby.h"
#include "mm/pinning/pins.h"
#include "mm/policy/common/registry.h"
#include "mm/reverse_map.h"
#include "mm/swap/queue.h"

static bool needs_frame(const struct fault *fault);
static bool was_truncated(const struct fault *fault);
static MAY_SLEEP enum fault_result fill_frame(struct frame *frame, struct fault *fault);
static void map_page(const struct fault *fault);

MAY_SLEEP enum fault_result handle_page_fault(struct fault *fault)
{
    might_sleep();

    /* May the process make this access at all? */
    fault->page = page_down(fault->address);
    enum fault_result result = find_region(fault);
    if (result != FAULT_HANDLED)
        return result;
    announce(EVENT_TRAP, .address = fault->address, .write = fault->write, .trap = fault->trap);

    /* The page's PTE says where the page is. */
    fault->pte = find_or_make_pte(fault->space->directory, fault->page);
    if (!fault->pte)
        return FAULT_NO_MEMORY;

    /* If this is a new instruction, unpin the pages of the previous one. An exact run, which true
     * LRU needs, also counts this trap as a reference. */
    if (!is_exact_run())
        pins_begin(fault->space, fault->trap);
    else if (!exact_begin(fault)) /* may sleep */
        return FAULT_NO_MEMORY;

    /* Get the page into a frame. */
    if (fault->region->mapped_file)
        result = bring_in_from_file(fault); /* may sleep */
    else
        result = bring_in(fault); /* may sleep */
    if (result != FAULT_HANDLED)
        return result;

    /* Tell the MMU, and make it forget what it knew of this address. */
    map_page(fault);
    flush_tlb_entry(fault->space, fault->page);
    announce(EVENT_FLUSH, .address = fault->address);

    if (fault->loaded)
        daemon_wake_if_short();
    else
        kernel_counts.traps++; /* the page was resident already */
    if (is_exact_run())
        exact_end(fault);

    /* The iret in trap_entry.S now runs the same instruction again. */
    announce(EVENT_RESTART, .address = fault->address);
    return FAULT_HANDLED;
}

/* Afterwards the PTE has the address of a resident frame, but it need not be present yet. Each turn
 * of the loop looks at the PTE afresh. In the plainest fault, the first turn loads the page, and
 * the second finds it resident. */
MAY_SLEEP enum fault_result bring_in(struct fault *fault)
{
    for (;;) {
        if (was_truncated(fault))
            return FAULT_TRY_AGAIN;
        struct frame *frame = pte_frame(*fault->pte);
        if (frame)
            pin_frame(frame, current_space); /* until the instruction has finished */
        if (frame && (frame->state == FRAME_BUSY || frame->transfer == READING)) {
            wait_for_frame(frame); /* sleeps: another thread is evicting or reading the page */
            continue;
        }
        if (frame && frame->state == FRAME_STANDBY) {
            serve_from_standby(frame, fault); /* the page is still there, and needs no I/O */
            continue;
        }
        if (!needs_frame(fault))
            return FAULT_HANDLED;

        frame = find_frame(fault); /* may sleep */
        if (!frame)
            return FAULT_NO_MEMORY;
        if (!needs_frame(fault) || was_truncated(fault)) { /* another process has run meanwhile */
            frame_free(frame);
            continue;
        }
        enum fault_result result = fill_frame(frame, fault); /* may sleep */
        if (result != FAULT_HANDLED)
            return result;
        make_resident(frame, fault->space);
        fault->loaded = true;
    }
}

/* The page has no frame; or it shares one since a fork, and is about to be written. */
static bool needs_frame(const struct fault *fault)
{
    const struct frame *frame = pte_frame(*fault->pte);
    return !frame || (frame->state == FRAME_IN_USE && fault->write && frame_is_shared(frame));
}

/* In a region that maps a file, bring_in() is called only for a private copy of a page. The PTE of
 * that copy becomes empty only if another process makes the file shorter. */
static bool was_truncated(const struct fault *fault)
{
    return fault->region->mapped_file && pte_is_empty(*fault->pte);
}

/* Takes a free frame, or evicts the policy's victim to make one. Returns NULL if no page can leave
 * memory, as when swap is full. Only a trap that comes this far counts as a fault. */
MAY_SLEEP struct frame *find_frame(const struct fault *fault)
{
    page_t name = page_of(fault->space, fault->page);
    counts.faults++;
    current_space->usage.faults++;
    announce(EVENT_FAULT, .page = name, .address = fault->address, .write = fault->write);
    POLICY_HOOK(on_fault, name);

    /* In a replay of refs=, or an exact run, the disk's speed must not change any count. This is
     * not a sleep: it halts the CPU until the disk is idle, and no other thread runs. */
    if (time_is_references())
        swap_halt_until_idle();

    for (;;) {
        if (!has_full_share()) { /* only the option split= limits a process's frames */
            struct frame *frame = take_spare_frame();
            if (frame)
                return frame;
            if (frames_being_written() > 0) {
                wait_for_any_frame(); /* sleeps: that is quicker than starting another write */
                continue;
            }
        }
        struct frame *victim = choose_victim(current_space);
        if (victim) {
            evict(victim); /* sleeps if the page must be written to swap */
            announce(EVENT_EVICTED, .frame = frame_number(victim));
        } else if (!wait_for_evictable_frame()) { /* may sleep: no frame is evictable now */
            return NULL;
        }
    }
}

/* Gives the frame the page's contents, and attaches it to the PTE. */
static MAY_SLEEP enum fault_result fill_frame(struct frame *frame, struct fault *fault)
{
    enum page_source source;
    if (*fault->pte & PTE_SWAPPED) { /* it was evicted, and the PTE names its slot */
        source = SOURCE_SWAP;
        current_space->usage.disk_faults++;
        swap_queue_read(frame, fault->space, fault->page); /* the PTE is hidden from here on */
        daemon_wake_if_short();
        read_ahead(fault->space, fault->page, frame->slot);
        swap_wait(frame); /* sleeps */
        if (frame->failures) {
            vacate_frame(frame);
            return FAULT_DISK_ERROR;
        }
    } else if (pte_frame(*fault->pte)) { /* the first write to a shared page */
        source = SOURCE_COPY;
        copy_shared_page(frame, pte_frame(*fault->pte), fault->space);
        kernel_counts.copies++;
    } else { /* the PTE is empty, so the page is as the region describes it */
        source = page_is_in_file(fault->region, fault->page) ? SOURCE_FILE : SOURCE_ZERO;
        fill_page(frame_contents(frame), fault->region, fault->page);
        frame->address = fault->page;
        frame_attach(frame, fault->space);
    }
    announce(EVENT_FILL, .page = page_of(fault->space, fault->page), .frame = frame_number(frame),
             .source = source, .slot = frame->slot);
    return FAULT_HANDLED;
}

/* Makes the PTE present. The MMU, not the kernel, sets R and M when the instruction runs again. */
static void map_page(const struct fault *fault)
{
    struct frame *frame = pte_frame(*fault->pte);
    *fault->pte &= ~(PTE_HIDDEN | PTE_WRITABLE);
    *fault->pte |= PTE_PRESENT | PTE_USER;
    if (fault->region->writable && !frame_is_shared(frame) && !fault->keep_read_only)
        *fault->pte |= PTE_WRITABLE;
    if (fault->region->locked)
        frame->lockers |= set_of(fault->space);
    if (fault->loaded)
        announce(EVENT_MAP, .page = frame->page, .frame = frame_number(frame));
}
