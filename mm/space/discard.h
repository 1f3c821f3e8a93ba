/* Discarding pages that are no longer needed. */
#pragma once

#include "mm/space.h"

/* Empties the PTEs of a range in a process or a file, so the contents of its pages are lost. Frames
 * and slots that nobody else uses become free. */
void discard_pages(struct space *space, uint32_t start, uint32_t end);
