/* A mapping, here, is a process's PTE that points at a frame of a file. A frame can have any number
 * of mappings, at any addresses. They are found by looking through the regions that map the file.
 * All are removed when the page leaves memory, and the next access then faults it in again. */
#pragma once

#include "mm/frame.h"

static inline bool maps_file_page(const struct space *space, pte_t entry)
{
    const struct frame *frame = pte_frame(entry);
    return frame && frame->file && frame->file != space;
}

/* Points an empty PTE at a resident frame of a file. The PTE is hidden. */
void map_file_page(struct frame *frame, struct space *space, pte_t *pte);

/* These empty one mapping's PTE, or those of all the frame's mappings. Each PTE's R and M bits are
 * copied into the frame first. */
void unmap_file_page(struct space *space, uint32_t address);
void unmap_file_frame(struct frame *frame);

/* For PTE_ACCESSED or PTE_DIRTY, over all the frame's mappings. */
bool file_mappings_have(const struct frame *frame, enum pte_bits bit);
void clear_in_file_mappings(const struct frame *frame, enum pte_bits bit);

/* After munlock: the frame stays locked only if a locked region still maps it. */
void recount_lockers(struct frame *frame);
