/* Time as programs know it, in microseconds: their clock, their CPU time, sleeps and alarms.
 *
 * In an exact run a reference takes a microsecond, and the clock leaps over the stretches in which
 * no process can run. So such a run repeats, sleeps and all. */
#pragma once

#include "kernel/process.h"

#define A_SECOND     1000000u
#define A_CLOCK_TICK (A_SECOND / 100) /* the unit of times() and of /proc, whatever hz= is */

uint64_t program_clock(void);

/* Time on the CPU. A wait for the disk is neither kind. */
struct cpu_time cpu_time_of(const struct process *process);

/* Sleeps until process_wake() or the deadline, which may be NEVER. Call it in a loop that tests
 * what it waits for, and process_is_interrupted(). */
void sleep_until(uint64_t deadline);

/* Sends the running process SIGALRM at a moment, and then at each interval, unless that is 0. */
void alarm_set(uint64_t moment, uint64_t interval);

/* Wakes the sleepers, and rings the alarms, whose time has come. */
void timers_check(void);

/* No deadline comes before this moment, which may be NEVER. */
uint64_t timers_earliest(void);

/* Waits a little, when no thread can run. */
void timers_idle(void);

/* Moves an exact run's clock on, for time in which no reference was made. */
void timers_skip(uint64_t length);
