/* The allocation of frames among processes: which frames one fault may take. */
#pragma once

#include "mm/frame.h"

/* Under split=, a process that has its whole share must replace a page of its own, even if other
 * frames are free. Without split=, this is always false. */
bool has_full_share(void);

/* Sets the strictest limits that still leave the policy a victim for a fault of this space, which
 * is NULL for the daemon. Returns false if no frame is evictable under any limits. */
bool limit_choice(const struct space *space);
void lift_limits(void);

/* Whether the frame is pinned by an instruction, or belongs to another process's share. */
bool frame_is_off_limits(const struct frame *frame);

/* Call this when there is neither a spare frame nor a victim. It returns true when the caller
 * should look again, and false if no frame will ever become available. */
MAY_SLEEP bool wait_for_evictable_frame(void);
