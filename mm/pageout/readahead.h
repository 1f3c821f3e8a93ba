/* Read-ahead: when faults run through neighbouring pages, fetch the next ones before they fault. */
#pragma once

#include "mm/frame.h"

/* Does not sleep. Call it for each page whose read has just been queued, with its slot; and with
 * NO_SLOT for each that was read ahead and is now wanted. */
void read_ahead(struct space *space, uint32_t page, slot_t queued);
