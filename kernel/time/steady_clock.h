/* The time of a run with timer=steady. It passes only while a program executes. When no program can
 * run, it jumps to the next event. The kernel's own work takes no time. */
#pragma once

#include "drivers/pit.h"

/* Both are in counts of the PIT. */
extern struct steady_clock {
    uint64_t now;
    uint64_t busy; /* the part of it in which programs ran */
} steady_clock;

static inline uint64_t counts_to_microseconds(uint64_t pit_counts)
{
    return pit_counts / PIT_COUNTS_A_SECOND * 1000000 +
           pit_counts % PIT_COUNTS_A_SECOND * 1000000 / PIT_COUNTS_A_SECOND;
}

/* Rounds up, so that a jump to a deadline does not stop before it. */
static inline uint64_t microseconds_to_counts(uint64_t time)
{
    return time / 1000000 * PIT_COUNTS_A_SECOND +
           (time % 1000000 * PIT_COUNTS_A_SECOND + 999999) / 1000000;
}

/* Steady time if the run has it, and otherwise real time. */
uint64_t run_microseconds(void);
