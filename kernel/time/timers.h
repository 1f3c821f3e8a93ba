/* The time that programs see, in microseconds: their clock, their CPU time, sleeps and alarms.
 *
 * In an exact run a reference takes one microsecond. When no process can run, the clock jumps to
 * the next deadline. So an exact run repeats, even if its programs sleep. */
#pragma once

#include "kernel/process.h"

#define A_SECOND     1000000u
#define A_CLOCK_TICK (A_SECOND / 100) /* the unit of times() and of /proc, whatever hz= is */

uint64_t program_clock(void);

/* Time on the CPU. A wait for the disk is neither user time nor system time. */
struct cpu_time cpu_time_of(const struct process *process);

/* Sleeps until process_wake() or the deadline, which may be NEVER. Call it in a loop that tests
 * what it waits for, and process_is_interrupted(). */
MAY_SLEEP void sleep_until(uint64_t deadline);

/* Sends the running process SIGALRM at a moment, and then at each interval, unless that is 0. */
void alarm_set(uint64_t moment, uint64_t interval);

/* Wakes each process whose sleep is over, and sends SIGALRM to each whose alarm is due. */
void timers_check(void);

/* No deadline comes before this moment, which may be NEVER. */
uint64_t timers_earliest(void);

/* Waits a little, when no thread can run. */
void timers_idle(void);

/* Advances an exact run's clock, for a time in which no reference was made. */
void timers_skip(uint64_t length);
