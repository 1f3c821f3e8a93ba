/* The queue of disk transfers. mm/swap.h declares the functions that the fault handler needs. */
#pragma once

#include "mm/swap.h"
#include "mm/swap/slots.h"

#define READ_ATTEMPTS 3

extern struct swap_counts {
    uint64_t pages_in, pages_out, commands, errors;
    uint64_t file_in, file_out; /* how many of those pages belonged to files */
} swap_counts;

void swap_init(void);

/* Starts the queued transfers. The functions that wait start them too. Pages that were queued
 * together can share one disk command. */
void swap_start(void);
MAY_SLEEP void swap_wait_for_all(void);

/* Like swap_wait_for_all(), but for replays and exact runs, where the disk's speed must never
 * change a count. It halts the CPU and lets no other thread run, so it is not a sleep. */
void swap_halt_until_idle(void);

bool swap_is_busy(void);

/* Returns false once so many writes have failed that the kernel has stopped trying. */
bool swap_is_writable(void);
