/* The 8254 programmable interval timer, and a wall clock that is measured against it. */
#pragma once

#include "kernel/cpu/trap.h"

#define PIT_COUNTS_A_SECOND 1193182
#define PIT_SLOWEST_HZ      19
#define PIT_LONGEST         0xffff /* counts */

/* Calls the handler hz times a second, whenever interrupts are on. */
void pit_start(uint32_t hz, trap_handler handler);

/* The time since pit_start(). Unlike a count of ticks, it advances while interrupts are off. */
uint64_t microseconds(void);
uint64_t cycles_to_microseconds(uint64_t cycles);

/* While the clock is stopped microseconds() stands still, and real_microseconds() runs on. */
void pit_stop_clock(void);
void pit_resume_clock(void);
uint64_t real_microseconds(void);

/* Halts until the next tick. No handler is called, and that tick is lost. */
void pit_doze(void);

/* Makes the PIT interrupt once, after this many counts. After the first call, the PIT no longer
 * interrupts periodically. */
void pit_wind_up(uint32_t pit_counts);

/* Returns how many counts have passed since pit_wind_up(wound_up), but at most that number. The
 * counter wraps around, so do not call this long after the interrupt. */
uint32_t pit_counts_since(uint32_t wound_up);

/* Makes the PIT raise its interrupt now. The handler runs when interrupts are next turned on. */
void pit_ring_now(void);

/* Halts until any interrupt comes. The PIT makes sure that one comes within 55 ms. */
void pit_pause(void);
