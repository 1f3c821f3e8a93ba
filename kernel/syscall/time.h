/* Times, as system calls take and give them. */
#pragma once

#include "kernel/time/timers.h"

/* Most calls that take a struct timespec come in two forms. */
enum time_width {
    TIME_32,
    TIME_64,
};

enum clock_id {
    FROM_NOW = -1, /* not a Linux clock: the time is a duration */
    CLOCK_REALTIME,
    CLOCK_MONOTONIC,
    CLOCK_PROCESS_CPUTIME_ID,
    CLOCK_THREAD_CPUTIME_ID,
    CLOCK_MONOTONIC_RAW,
    CLOCK_REALTIME_COARSE,
    CLOCK_MONOTONIC_COARSE,
    CLOCK_BOOTTIME,
    CLOCK_REALTIME_ALARM,
    CLOCK_BOOTTIME_ALARM,
    CLOCK_TAI = 11,
};

struct timeval {
    int32_t seconds;
    uint32_t microseconds;
};

static inline struct timeval timeval_of(uint64_t time)
{
    return (struct timeval){(int32_t)(time / A_SECOND), (uint32_t)(time % A_SECOND)};
}

/* Converts a program's struct timespec into a value of program_clock(). Returns 0 or minus an error
 * number. */
MAY_SLEEP int32_t read_deadline(uint32_t from, enum time_width width, int32_t clock,
                                uint64_t *deadline);
