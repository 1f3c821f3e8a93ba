/* A policy may not choose a pinned frame. Under local replacement, it may not take a frame from
 * another process's share either. These limits are relaxed if they leave it nothing to choose. */
#include "mm/allocation/limits.h"
#include "mm/evict.h"
#include "mm/file/file.h"
#include "mm/pageout/standby.h"
#include "mm/pinning/pins.h"
#include "mm/policy/common/share.h"
#include "mm/swap/queue.h"

/* All these fields are zero, except while a victim is being chosen. */
static struct limits {
    const struct space *only_from; /* local replacement: it has its share, so take from it */
    uint32_t only_above; /* otherwise, take from a process that has more frames than this */
    const struct space *breaks_pins;
} limits;

static uint32_t frames_of[MAX_PROCESSES]; /* how many each has, when a local choice begins */

bool has_full_share(void)
{
    return share_is_full && share_is_full();
}

bool frame_is_off_limits(const struct frame *frame)
{
    if (frame_is_closed && frame_is_closed(frame_number(frame)))
        return true;
    const struct space *pinner = frame_pinner(frame);
    if (pinner && (!limits.breaks_pins || pinner == limits.breaks_pins))
        return true;
    if (limits.only_from)
        return process_behind(frame->owner) != limits.only_from;
    return limits.only_above &&
           frames_of[process_behind(frame->owner)->number] <= limits.only_above;
}

/* The frames are divided equally among the processes. A file's pages count for its last user. */
static struct limits local_limits(const struct space *space)
{
    uint32_t competitors = 0;
    for (unsigned i = 0; i < MAX_PROCESSES; i++)
        frames_of[i] = spaces[i].resident;
    for_each_file (file)
        frames_of[process_behind(&file->space)->number] += file->space.resident;
    for_each_space (other)
        competitors += frames_of[other->number] > 0 || other == space;
    uint32_t share = frame_count / MAX(competitors, 1);
    return (struct limits){.only_from = space && frames_of[space->number] >= share ? space : NULL,
                           .only_above = share};
}

bool limit_choice(const struct space *space)
{
    if (options.replacement == REPLACE_LOCAL) {
        limits = local_limits(space);
        if (any_frame_is_evictable())
            return true;
    }
    lift_limits();
    if (any_frame_is_evictable())
        return true;
    limits.breaks_pins = space && may_break_pins(space) ? space : NULL;
    return limits.breaks_pins && any_frame_is_evictable();
}

void lift_limits(void)
{
    limits = (struct limits){0};
}

MAY_SLEEP bool wait_for_evictable_frame(void)
{
    if (current_thread->cancelled)
        return false;
    if (!swap_is_busy() && busy_frame_count == 0) {
        if (drop_prefetched_page())
            return true;
        if (may_break_pins(current_space)) /* so no other process is in its way */
            return false;
    }

    /* When time is counted in references, any interrupt ends a wait. The policy must not search
     * again until the disk has finished a command, or its counts would depend on the timer. */
    uint64_t commands = swap_counts.commands;
    do
        wait_for_any_frame();
    while (time_is_references() && swap_is_busy() && swap_counts.commands == commands);
    return true;
}
