/* Searching, splitting and joining regions. mm/space.h says what a region is. */
#pragma once

#include "mm/space.h"

bool range_is_free(const struct space *space, uint32_t start, uint32_t end);
bool range_is_mapped(const struct space *space, uint32_t start, uint32_t end);

/* The start of a free range for mmap, or 0. */
uint32_t find_free_range(const struct space *space, uint32_t size);

/* The part of a region from this address on. */
struct region region_tail(const struct region *region, uint32_t address);

/* Splits regions so that none crosses start or end. False if there are too many regions. */
bool regions_split(struct space *space, uint32_t start, uint32_t end);

/* The first removes the regions in a range; call regions_split() before it. The second joins
 * neighbouring regions that could be one. */
void regions_remove(struct space *space, uint32_t start, uint32_t end);
void regions_join(struct space *space);

#define for_each_region(each, space, from, to)                                                     \
    for (struct region *each = region_from(space, from); each && each->start < (to);               \
         each = each->next)

extern unsigned regions_in_use;
