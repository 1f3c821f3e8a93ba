/* The swap disk, as the fault sees it: numbered slots of one page each. mm/swap/ does the work. */
#pragma once

#include "mm/frame.h"

/* Queues a modified page to be written. The frame releases its old slot, if it has one, and gets
 * a fresh one. M is cleared at once, and set again if the write fails. With skip-zero=on, a page
 * that holds only zeroes gets no slot, and is not written. */
void swap_queue_write(struct frame *frame);

/* Queues the read of a swapped page into a busy frame. Every PTE that names the slot becomes a
 * hidden one for the frame, and the frame uses the slot in their place. So the copy on the disk is
 * kept, and a page that stays clean need not be written again. */
void swap_queue_read(struct frame *frame, struct space *space, uint32_t address);

/* Sleeps until the frame's transfer is over. */
MAY_SLEEP void swap_wait(struct frame *frame);

/* If swap is full, takes the slot away from one resident page, which then counts as modified. */
void make_room_in_swap(void);

/* Whether the disk works, and has a slot for this frame's page. */
bool swap_can_take(const struct frame *frame);

/* A slot counts its users, the PTEs and the frame that name it, and is free when it has none. */
void slot_share(slot_t slot);
void slot_release(slot_t slot);
