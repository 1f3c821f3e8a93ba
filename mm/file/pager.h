/* Faults in regions that map a file. */
#pragma once

#include "mm/file/file.h"

/* Like bring_in(), for a fault in a region that maps a file or shared memory. */
MAY_SLEEP enum fault_result bring_in_from_file(struct fault *fault);

/* Why each process's last fault at TRANSFER_ADDRESS failed. It makes read() or write() fail, and
 * does not end the process. */
extern enum fault_result transfer_failures[MAX_PROCESSES];
