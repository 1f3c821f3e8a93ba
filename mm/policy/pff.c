/* Page-fault frequency (Chu and Opderbeck): a process's resident set grows while it faults often. A
 * fault that comes long after the previous one shrinks the set to the pages that were used in
 * between. */
#include "common/ceiling.h"

static vtime_t last_fault[MAX_PROCESSES];

static void on_process_start(unsigned process)
{
    last_fault[process] = process_time(process);
}

static void on_fault(page_t page)
{
    (void)page;
    unsigned process = running_process();
    vtime_t gap = process_time(process) - last_fault[process];
    last_fault[process] = process_time(process);

    for_each_frame (frame) {
        if (frame_owner(frame) != process)
            continue;
        if (frame_referenced(frame)) {
            frame_clear_referenced(frame);
        } else if (gap >= options.tau && frame_evictable(frame)) {
            explain("frame %u has R=0 after a gap of %llu between faults", frame, U64(gap));
            frame_release(frame);
        }
    }
}

POLICY(pff, .summary = "A fault that comes tau or more after the last releases the unused pages",
       .options = "tau", .hardware = "R bit", .cost = "O(frames) a fault", .variable = true,
       .on_process_start = on_process_start, .on_fault = on_fault,
       .choose_victim = choose_at_ceiling);
