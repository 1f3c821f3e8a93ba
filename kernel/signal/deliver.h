/* Running a signal's handler, and coming back from it. */
#pragma once

#include "kernel/cpu/sleep.h"

/* Call this on the way to ring 3, if a signal is due. It delivers one signal: the process either
 * continues in its handler or is killed. Writing the signal frame can fault, so this can sleep. */
MAY_SLEEP void signal_deliver(void);

/* The work of sigreturn and rt_sigreturn. It restores the registers of the code that the handler
 * interrupted, and returns the %eax of that code. */
MAY_SLEEP int32_t signal_return(bool with_info);
