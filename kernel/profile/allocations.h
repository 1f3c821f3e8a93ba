/* Learns which line allocated each block of the heap. */
#pragma once

#include "kernel/profile/debug_info.h"

/* Sets the breakpoints. No program may have been loaded yet. */
void allocations_start(void);

/* The line whose call of malloc the running process is inside, or NO_LINE. */
line_t line_now_allocating(void);
