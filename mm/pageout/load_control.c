/* A process's working set is the pages that it used in its last window of virtual time, whether
 * they are resident or not. The R bits cannot record this, because the policy may clear them at any
 * time. So the PTEs of these pages are marked with PTE_USED.
 *
 * A process is "outside" while it is swapped out and waits for its turn to come back. */
#include "mm/pageout/load_control.h"
#include "mm/evict.h"
#include "mm/observe/kernel_counts.h"
#include "mm/observe/result.h"
#include "mm/pageout.h"
#include "mm/pageout/standby.h"
#include "mm/pinning/pins.h"
#include "mm/reverse_map.h"
#include "mm/space/directories.h"
#include "mm/swap/queue.h"

static struct load {
    bool competing, outside, spinning;
    uint32_t working_set;
    vtime_t window_start;
    uint64_t faults_before_window;
    uint64_t since; /* the tick at which it last came in or went out */
    uint64_t place_in_line;
    struct thread_queue sleeper;
} loads[MAX_PROCESSES];

static uint32_t demand(void)
{
    uint32_t pages = 0;
    for (const struct load *load = loads; load < loads + MAX_PROCESSES; load++)
        if (load->competing && !load->outside)
            pages += load->working_set;
    return pages;
}

static struct load *first_in_line(void)
{
    struct load *first = NULL;
    for (struct load *load = loads; load < loads + MAX_PROCESSES; load++)
        if (load->outside && (!first || load->place_in_line < first->place_in_line))
            first = load;
    return first;
}

/* Processes come back strictly in the order in which they left, so none starves. A process that is
 * too large for memory comes back when it can run alone. */
static void admit_those_that_fit(void)
{
    for (struct load *first = first_in_line(); first; first = first_in_line()) {
        if (demand() > 0 && demand() + first->working_set > frame_count)
            return;
        first->outside = false;
        first->since = counts.ticks;
        thread_wake_all(&first->sleeper);
    }
}

static bool must_go_out(const struct load *load)
{
    const struct load *first = first_in_line();
    if (first && counts.ticks - MAX(load->since, first->since) >= options.load_turn)
        return demand() + first->working_set > frame_count;
    return demand() > frame_count && demand() > load->working_set;
}

static uint32_t count_used_pages(struct space *space)
{
    uint32_t used = 0;
    for_each_pte (pte, address, space, 0, KERNEL_BASE) {
        if (pte_frame(*pte) && clear_pte_bit(space, address, PTE_ACCESSED)) {
            pte_frame(*pte)->referenced = true;
            *pte |= PTE_USED;
        }
        used += (*pte & PTE_USED) != 0;
    }
    return used;
}

static void swap_out_whole(struct space *space)
{
    unpin_frames(space);
    for_each_pte (pte, address, space, 0, KERNEL_BASE) {
        struct frame *frame = pte_frame(*pte);
        if (frame && !frame->file && !frame_is_shared(frame) &&
            frame_evictable(frame_number(frame))) {
            end_residence(frame, REMOVED_BY_RELEASE);
            evict_in_background(frame);
        }
    }
    swap_start();
}

/* Reads the process's working set back in a few large disk commands, instead of one fault for each
 * page. */
static MAY_SLEEP void prepage(struct space *space, uint32_t pages)
{
    page_out(pages);
    while (spare_frame_count() < pages && frames_being_written() > 0)
        wait_for_any_frame();

    for_each_pte (pte, address, space, 0, KERNEL_BASE)
        if ((*pte & PTE_USED) && (*pte & PTE_SWAPPED) && !prefetch_page(space, address))
            break;
    swap_start();

    for_each_pte (pte, address, space, 0, KERNEL_BASE) {
        while (pte_frame(*pte) && pte_frame(*pte)->transfer == READING)
            wait_for_frame(pte_frame(*pte));
        struct frame *frame = pte_frame(*pte);
        if (frame && (*pte & PTE_USED) && frame->state == FRAME_STANDBY) {
            reclaim_standby_frame(frame, space);
            frame->referenced = true; /* or it would be the very next victim */
            kernel_counts.prepaged++;
        }
    }
}

static MAY_SLEEP void wait_outside(struct space *space, struct load *load)
{
    load->outside = true;
    load->since = counts.ticks;
    load->place_in_line = ++kernel_counts.suspensions;
    swap_out_whole(space);
    admit_those_that_fit();
    while (load->outside && !current_thread->cancelled)
        thread_sleep(&load->sleeper);
    load->outside = false;
    if (options.prepage && !current_thread->cancelled)
        prepage(space, MIN(load->working_set, frame_count));
}

MAY_SLEEP void load_control_checkpoint(struct space *space)
{
    struct load *load = &loads[space->number];

    /* The process is spinning, so no tick will end its turn. It may be waiting for a process that
     * is swapped out, so let that one in. */
    if (load->spinning && first_in_line())
        wait_outside(space, load);
    load->spinning = false;

    /* The virtual time of a thrashing process hardly advances. So its window also ends after as
     * many faults as there are frames. */
    bool whole_window = space->time - load->window_start >= options.load_window;
    if (!whole_window && space->usage.faults - load->faults_before_window < frame_count)
        return;
    uint32_t used = MAX(count_used_pages(space), 1);
    load->working_set = whole_window ? used : MAX(used, load->working_set);

    if (must_go_out(load))
        wait_outside(space, load);
    else
        admit_those_that_fit();

    for_each_pte (pte, address, space, 0, KERNEL_BASE)
        *pte &= ~PTE_USED;
    load->window_start = space->time;
    load->faults_before_window = space->usage.faults;
}

void load_control_note_spinning(const struct space *space)
{
    loads[space->number].spinning = true;
}

void load_control_start(const struct space *space)
{
    loads[space->number] = (struct load){.competing = true, .since = counts.ticks};
}

void load_control_set_competing(const struct space *space, bool competing)
{
    loads[space->number].competing = competing;
    admit_those_that_fit();
}
