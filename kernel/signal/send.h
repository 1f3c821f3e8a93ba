/* Sending a signal. Its handler runs when the process next returns to ring 3. */
#pragma once

#include "kernel/process.h"

/* If the process does not catch, block or ignore the signal, it is killed at once. Returns false if
 * its queue of signals is full. */
bool signal_send(struct process *process, struct signal_info info);

/* Sends the signal for an exception of the running process. Such a signal cannot be ignored or
 * delayed. Returns false if no handler can run now. The caller must then kill the process. */
bool signal_catch(const struct trap_frame *trap, unsigned number, enum signal_cause cause,
                  uint32_t address);

/* The default action of a signal that is not ignored. */
void signal_kill(struct process *process, unsigned number);
