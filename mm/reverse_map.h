/* From a frame back to the PTEs that point at it, and the R and M bits in them.
 * A shared frame is referenced or modified if any of its mappings is.
 * frame->file is NULL for an ordinary page. A file's page has the file as its only sharer, and the
 * PTEs of the processes that map it are found by file/mappings.c. */
#pragma once

#include "mm/frame.h"

static inline space_set set_of(const struct space *space)
{
    return (space_set)1 << space->number % MAX_PROCESSES;
}

/* The lowest-numbered space of a set, or NULL. */
static inline struct space *first_of(space_set set)
{
    uint32_t low = (uint32_t)set, high = (uint32_t)(set >> 32);
    return low ? &spaces[__builtin_ctz(low)] : high ? &spaces[32 + __builtin_ctz(high)] : NULL;
}

static inline struct space *first_sharer(const struct frame *frame)
{
    return frame->file ? frame->file : first_of(frame->sharers);
}

/* Runs its body once for each sharer, which the body may detach. The outer loop clears one bit of
 * the set each time round; the inner one only declares `each`. */
#define for_each_sharer(each, frame)                                                               \
    for (space_set left = (frame)->sharers; left; left &= left - 1)                                \
        for (struct space *each = (frame)->file ? (frame)->file : first_of(left); each; each = NULL)

static inline bool frame_is_shared(const struct frame *frame)
{
    return (frame->sharers & (frame->sharers - 1)) != 0;
}

/* The sharer's entry for the frame. */
pte_t *frame_pte(const struct frame *frame, const struct space *space);

/* Points the space's entry for frame->address at the frame, hidden. Its table must exist. */
void frame_attach(struct frame *frame, struct space *space);

/* Empties that entry again, and saves its R and M bits in the frame. If the entry was present, the
 * caller must flush it. Call end_residence() before detaching the last sharer. */
void frame_detach(struct frame *frame, struct space *space);

/* Makes the next access to a present page trap. */
void hide_page(const struct space *space, uint32_t address);

bool is_referenced(const struct frame *frame);
bool is_modified(const struct frame *frame);
void clear_referenced(struct frame *frame);
void clear_modified(struct frame *frame);

/* Returns whether the bit was set. */
bool clear_pte_bit(const struct space *space, uint32_t address, enum pte_bits bit);

/* Moves one PTE's R bit into the frame, so that the next use of the page shows afresh. */
void harvest_referenced(struct frame *frame, const struct space *space);
