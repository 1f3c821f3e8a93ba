/* Replacement: replace.c decides which page leaves memory, and there are two ways to take it out.
 *
 *                        evict(), in evict.c             evict_in_background(), in pageout.c
 *   who calls it         the process that faulted        the pageout daemon, before any fault
 *   when it is used      with policy=, always; else      with the default options, for nearly
 *                        only if no frame is spare       every page
 *   a modified page      it sleeps during the write      it queues the write, and goes on
 *   the frame ends       FREE                            on STANDBY, with the page still in it
 *
 * Both ways use choose_victim(), end_residence(), unmap_frame() and, at last, vacate_frame(). */
#pragma once

#include "mm/frame.h"

/* The first takes a filled frame that has a sharer to IN_USE. The second takes a frame from IN_USE
 * to BUSY. Both tell the policy. */
void make_resident(struct frame *frame, struct space *owner);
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

/* Hides the frame from every sharer, so that none can read or change the page any more. */
void unmap_frame(struct frame *frame);

/* Frees an unmapped, clean frame. Each sharer's PTE names the frame's slot from now on, and counts
 * as a user of it. With no slot, the PTEs are left empty. */
void vacate_frame(struct frame *frame);
