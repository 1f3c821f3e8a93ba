/* Exact mode: the kernel sees every page reference of a real program.
 *
 * Resident pages stay hidden, except for a few visible ones: the page of the running code and the
 * pages of the instruction that trapped last. An access to any other page traps, and is a
 * reference. */
#pragma once

#include "mm/fault.h"

static inline bool is_exact_run(void)
{
    return options.exact && !is_replay();
}

/* Call these before and after serving each trap. They count the trap if it is a new reference.
 * Another process may run during exact_begin(), which returns false if memory has run out. */
MAY_SLEEP bool exact_begin(struct fault *fault);
void exact_end(const struct fault *fault);

/* Hides the visible pages if they are this process's, as at a system call. */
void exact_hide_pages(struct space *space);

/* Gives the running process a whole turn, from now on. */
void exact_begin_turn(void);

/* The pages of this range, of a process or of a file, are about to be discarded. */
void exact_forget(const struct space *space, uint32_t start, uint32_t end);
