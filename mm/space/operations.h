/* What a process can do to its address space. Ranges are whole pages below KERNEL_BASE.
 * A function that returns false has run out of regions or page tables, and has changed nothing that
 * the process can see. */
#pragma once

#include "mm/fault.h"
#include "mm/space/regions.h"

bool memory_create(struct space *space);
void memory_destroy(struct space *space);

/* Gives a new, empty space the parent's regions and pages, copy-on-write. */
bool memory_fork(struct space *parent, struct space *child);

/* Maps the region in place of whatever was there. */
bool memory_map(struct space *space, struct region region);
bool memory_unmap(struct space *space, uint32_t start, uint32_t end);

/* Gives the range the same access rights as the region `rights`. */
bool memory_protect(struct space *space, uint32_t start, uint32_t end, const struct region *rights);

/* Locks or unlocks a range. A locked page is never evicted once it has been touched. This also
 * returns false if the limit on locked pages would be exceeded. */
bool memory_lock(struct space *space, uint32_t start, uint32_t end, bool locked);
bool memory_can_lock(uint32_t more_pages);
uint32_t lockable_frames(void);

/* Moves the pages of a range in one region to another range, which is mapped and untouched. */
MAY_SLEEP bool memory_move(struct space *space, uint32_t start, uint32_t end, uint32_t target);

bool memory_is_resident(const struct space *space, uint32_t page);

/* The frames, slots and page tables that count for the process, shared memory included. */
uint32_t memory_footprint(const struct space *space);
