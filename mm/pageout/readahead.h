/* Read-ahead: when faults run through neighbouring pages, fetch the next ones before they fault. */
#pragma once

#include "mm/frame.h"

/* Call this when the read of a faulting page has just been queued, and pass its slot. Also call it,
 * with NO_SLOT, when a process first uses a page that was read ahead. It does not sleep. */
void read_ahead(struct space *space, uint32_t page, slot_t queued);
