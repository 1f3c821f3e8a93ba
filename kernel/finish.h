/* The end of a run: the result line, and leaving the emulator. */
#pragma once

#include "lib/output.h"

void stopwatch_start(void);
uint32_t stopwatch_ms(void);

/* Call this after the last process has ended. */
_Noreturn void finish(unsigned status);

/* Stops the run at once. bad_input() and panic() call this, through stop_handler. */
_Noreturn void stop_early(enum exit_status status, const char *message);

/* Sends the current values of the result line's fields to the event channel, and not to the log. */
void report_counts_so_far(void);
