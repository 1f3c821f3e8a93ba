/* The work that the options ask for: a replay, or programs. */
#pragma once

#include "lib/cpio.h"

/* The file that an option names. If there is none, the run stops as bad input. */
const struct cpio_entry *workload_file(const char *option, const char *name);

/* Finds and checks everything that the options name, before any memory is given to frames. */
void workload_prepare(void);

/* Has each program started this many times. A replay has one replayer for each of its processes. */
void workload_repeat(unsigned times);

/* Makes the first processes ready. They run as soon as the caller sleeps. */
void workload_start(void);
