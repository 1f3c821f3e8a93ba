/* How files get back to the host. */
#pragma once

#include "kernel/cpu/sleep.h"

/* Call this when every process has ended. It writes each new or changed file to the disk, and tells
 * the trap14 command which slots hold it. These writes are left out of the run's counts. */
MAY_SLEEP void list_written_files(void);
