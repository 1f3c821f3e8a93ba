/* A fault restarts its instruction, which sets the new page's R bit. That access is the miss itself
 * and no reuse, so the bit is cleared at the same process's next fault. Another process's fault
 * would be too early: the instruction may not have run yet. */
#pragma once

#include "mm/policy/policy.h"

/* Call it from on_load. */
void discount_later(frame_t frame);

/* The same, for a policy that follows its paper exactly under loadref=0. The faulting access then
 * sets no R bit, so there is nothing to discount. */
void discount_if_loading_sets_r(frame_t frame);

/* That policy's table_note. */
const char *discount_note(void);

/* Serves as on_fault. */
void discount_last_load(page_t wanted);
