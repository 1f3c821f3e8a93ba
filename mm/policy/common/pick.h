/* Two ways to pick among the evictable frames, for choose_victim. */
#pragma once

#include "mm/policy/policy.h"

/* Returns a random evictable frame. All have the same probability. */
frame_t pick_at_random(void);

/* Returns the evictable frame for which rank() is lowest. In a tie, it returns the one whose page
 * was loaded earliest. It takes O(frames) time. */
frame_t pick_lowest(uint64_t (*rank)(frame_t frame));
