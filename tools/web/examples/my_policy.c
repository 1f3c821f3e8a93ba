/* A policy to start from. It evicts the first frame that it may, which is a poor choice. */
#include "policy.h"

/* The kernel calls this when it needs a frame. At least one frame is evictable, and you must
 * return such a frame. frame_referenced(frame) and frame_modified(frame) give R and M. */
static frame_t choose_victim(void)
{
    frame_t frame = 0;
    while (!frame_evictable(frame))
        frame = frame_after(frame);
    explain("frame %u is the first that can be evicted", frame);
    return frame;
}

POLICY(my_policy, .summary = "The first evictable frame goes", .choose_victim = choose_victim);
