/* After a fault, the instruction runs again and sets the new page's R bit. That is not a second use
 * of the page. These functions clear that bit at the next fault of the same process. A fault of
 * another process would be too early, because the instruction may not have run yet. */
#pragma once

#include "mm/policy/policy.h"

/* Call it from on_load. */
void discount_later(frame_t frame);

/* The same, for a policy that follows its paper exactly under loadref=0. The faulting access then
 * sets no R bit, so there is nothing to discount. */
void discount_if_loading_sets_r(frame_t frame);

/* That policy's table_note. */
const char *discount_note(void);

/* Use it as the policy's on_fault. */
void discount_last_load(page_t wanted);
