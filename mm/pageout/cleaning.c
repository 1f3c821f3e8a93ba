/* Two things that only some policies do: write a page before it is evicted, and release a page
 * without a fault. mm/policy/policy.h declares these functions. */
#include "mm/evict.h"
#include "mm/pageout.h"
#include "mm/swap/queue.h"

void frame_start_cleaning(frame_t frame)
{
    require(!frame_being_cleaned(frame), "frame %u is being cleaned twice", frame);
    swap_queue_write(&frames[frame]);
    swap_start();
}

bool frame_being_cleaned(frame_t frame)
{
    return frame_asked_about(frame)->transfer == WRITING;
}

void frame_release(frame_t frame)
{
    end_residence(frame_asked_about(frame), REMOVED_BY_RELEASE);
    evict_in_background(&frames[frame]);
    swap_start();
}
