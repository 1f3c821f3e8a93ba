/* Sends the counts to the trap14 command during a run. So the command can show the progress of a
 * long run, and has counts even if the run is stopped early. */
#pragma once

#include "kernel/cpu/trap.h"

void heartbeat_start(void);

/* Call on each of the PIT's interrupts. */
void heartbeat(const struct trap_frame *trap);
