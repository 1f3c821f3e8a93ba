/* The end of a page. */
#pragma once

#include "mm/space.h"

/* Empties the PTEs of a range, of a process or of a file, so that its pages are as they were at
 * first. Frames and slots that nobody else uses become free. */
void discard_pages(struct space *space, uint32_t start, uint32_t end);
