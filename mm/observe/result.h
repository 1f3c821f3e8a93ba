/* The counts of a run, and the fields that report them. */
#pragma once

#include "lib/fields.h"

extern struct counts {
    uint64_t refs, faults, evictions, releases, writebacks, ticks;
    uint64_t cold_faults;                    /* only under cold= */
    uint64_t examined;                       /* frames that choose_victim looked at */
    uint32_t resident;                       /* frames in use now */
    uint64_t resident_sum, resident_samples; /* weighted by virtual time */
} counts;

/* The faults and what came of them, for the whole run or for one process of a trace. */
void fault_fields(const struct counts *of);

/* Begins the result line with the fields that the kernel and the simulator share. */
void result_begin(void);
void result_fields(void); /* the same fields, for a line of another kind */
