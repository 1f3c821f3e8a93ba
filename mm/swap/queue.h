/* The rest of the disk's queue; mm/swap.h has what the fault needs. */
#pragma once

#include "mm/swap.h"
#include "mm/swap/slots.h"

#define READ_ATTEMPTS 3

extern struct swap_counts {
    uint64_t pages_in, pages_out, commands, errors;
    uint64_t file_in, file_out; /* those of the pages that were files' */
} swap_counts;

void swap_init(void);

/* Starts on the queue, as waiting also does. Pages that are queued together can share a command. */
void swap_start(void);
MAY_SLEEP void swap_wait_for_all(void);

/* The same for replays and exact runs, where the disk's speed must never change a count. It halts
 * the CPU and lets no other thread run, so it is not a sleep. */
void swap_halt_until_idle(void);

bool swap_is_busy(void);

/* False once writing has failed so often that the disk is given up. */
bool swap_is_writable(void);
