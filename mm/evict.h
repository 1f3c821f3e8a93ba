/* Replacement: replace.c decides which page leaves memory, and there are two ways to take it out.
 *
 *                        evict(), in evict.c             evict_in_background(), in pageout.c
 *   who calls it         the process that faulted        the pageout daemon, before any fault
 *   when it is used      always if the daemon is off,    for nearly every page if the daemon is
 *                        as it is with policy=           on, as it is by default
 *   a modified page      it sleeps during the write      it queues the write, and goes on
 *   the frame ends       FREE                            on STANDBY, with the page still in it
 *
 * Even with the daemon on, a fault calls evict() if no frame is spare and no write is under way.
 * Both ways use choose_victim(), end_residence(), unmap_frame() and, at last, vacate_frame(). */
#pragma once

#include "mm/frame.h"

/* Takes a filled frame that has a sharer to IN_USE, and tells the policy. */
void make_resident(struct frame *frame, struct space *owner);

/* Takes a frame from IN_USE to BUSY, and tells the policy. */
void end_residence(struct frame *frame, enum removal why);

/* Asks the policy for a victim, for a fault of this space; the daemon passes NULL. Returns NULL if
 * no page can be evicted yet. */
struct frame *choose_victim(const struct space *space);
bool any_frame_is_evictable(void);

/* The frame that a policy means by a number. Panics unless it is in use. */
struct frame *frame_asked_about(frame_t number);

/* Evicts a victim's page and frees the frame. Sleeps while a modified page is written. If the disk
 * cannot take the page, it stays resident instead. */
MAY_SLEEP void evict(struct frame *victim);

/* Makes every sharer's PTE hidden, so that none can read or change the page any more. */
void unmap_frame(struct frame *frame);

/* Frees an unmapped, clean frame. Each sharer's PTE names the frame's slot from now on, and counts
 * as a user of it. With no slot, the PTEs are left empty. */
void vacate_frame(struct frame *frame);
