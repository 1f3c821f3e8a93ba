/* The pageout daemon: a kernel thread that evicts pages before any fault needs their frames.
 * A frame is spare if it is free, or on standby with a clean page: a fault can take it at once. */
#pragma once

#include "mm/frame.h"

/* Does nothing under daemon=off, which is the default whenever policy= is given. */
void daemon_start(void);
void daemon_wake_if_short(void);

/* Evicts the policy's victims until this many frames are spare, or will be when the writes end. */
void page_out(uint32_t wanted);

/* Takes a page out without waiting for the disk. Call end_residence() before it, and swap_start()
 * after a batch of them. Load control and the policies that release pages use it too. */
void evict_in_background(struct frame *frame);

/* Called when the disk has finished with a frame, from its interrupt handler. */
void transfer_ended(struct frame *frame);
