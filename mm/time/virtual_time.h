/* Virtual time and clock ticks. Ticks come from the PIT, or after a fixed number of references. */
#pragma once

#include "mm/frame.h"

/* Handles a tick of the PIT. The virtual time of the process that was in ring 3, if any,
 * advances. */
void time_tick(struct space *running);

/* A reference begins before its fault, if it has one, and ends once the page is resident. */
void reference_begin(struct space *space);
void reference_end(struct space *space, uint32_t page, bool write);
void reference_end_in(const struct frame *frame, page_t page, bool write);

/* Call this after the access that loaded a page. Under loadref=0, it clears the page's R bit. */
void apply_loadref(struct space *space, uint32_t page);

/* Call this after an access has been made. It runs the ticks that are now due. */
void time_catch_up(struct space *space);

/* Records, for mean_resident, that the resident set has had its present size for `weight` units of
 * time. */
void sample_resident_set(struct space *space, uint32_t weight);
