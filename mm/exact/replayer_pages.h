/* The replayer's own code, data and stack. They must not use the frames that are meant for the
 * pages of the reference string. */
#pragma once

#include "mm/fault.h"

bool is_replayers_own(const struct fault *fault);

/* Called instead of handle_page_fault(). It puts the page in kernel memory, so it is never
 * evicted. */
enum fault_result map_replayers_page(struct fault *fault);
