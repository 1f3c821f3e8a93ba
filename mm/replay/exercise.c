/* The steps that the kernel and the simulator take alike before a replay. */
#include "mm/replay/exercise.h"
#include "lib/notice.h"
#include "mm/observe/events.h"
#include "mm/replay/split.h"
#include "mm/replay/tally.h"

void notice_missing_marks(const reference_t *items, size_t count)
{
    if (!options.marked_ticks)
        return;
    for (size_t i = 0; i < count; i++)
        if (reference_kind(items[i]) == REFERENCE_TICK)
            return;
    notice("tick=marked, but the string has no |, so there is no tick; write them as in 1,2|3");
}

void exercise_settle(const reference_t *items, size_t count, bool is_whole, const uint32_t *offsets)
{
    start_check(workload.style, workload.has_processes, workload.page_size);
    if (is_whole)
        notice_missing_marks(items, count);
    processes_begin();
    processes_find(items, count);
    shares_settle();

    for (size_t i = 0; is_whole && i < count; i++)
        workload.length += reference_is_access(items[i]);
    workload.offsets = offsets;
}

void exercise_start(void)
{
    split_start();
    tally_start();
}
