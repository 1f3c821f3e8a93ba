/* Finds the line of the program's own source that a fault belongs to. */
#pragma once

#include "kernel/profile/debug_info.h"

/* The line that the running process is at. If it is inside the library or a system call, this is
 * the line that made the call. The program may be NULL. */
line_t responsible_line(const struct debug_program *program);
