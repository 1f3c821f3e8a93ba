/* Gives the swap disk the speed that disk= states, in steady time. */
#pragma once

#include "lib/base.h"

void paced_disk_start(void);

/* Waits for the real disk. Then returns the steady time at which the current command will end, or
 * UINT64_MAX if there is no command. */
uint64_t paced_disk_due(void);

/* Ends the present command, if its time has come. */
void paced_disk_catch_up(void);
