/* timer=steady: the PIT counts only what programs execute, so that a run repeats exactly. */
#pragma once

#include "kernel/cpu/trap.h"

/* Takes control of the PIT, of the idle loop, and of each entry to and exit from ring 3. */
void steady_start(void);

/* Call this on each of the PIT's interrupts. Returns whether the interrupt is a tick. The PIT also
 * interrupts when a disk command is due to end, and while the kernel runs. */
bool steady_interrupt(const struct trap_frame *trap);

/* No steady time passes in the kernel. So a thread that loops there must call this, to let the
 * disk's command end. */
void steady_await_disk(void);
