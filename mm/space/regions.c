/* Each address space keeps a sorted list of regions, drawn from one pool. */
#include "mm/space/regions.h"

/* No one process can take the whole pool. */
#define POOL_SIZE       16384
#define MOST_IN_A_SPACE 8192

static struct region pool[POOL_SIZE], *returned;
unsigned regions_in_use;

static struct region *take_region(const struct space *space)
{
    unsigned own = 0;
    if (regions_in_use >= MOST_IN_A_SPACE)
        for_each_region (region, space, 0, KERNEL_BASE)
            own++;
    if (regions_in_use == POOL_SIZE || own >= MOST_IN_A_SPACE)
        return NULL;

    struct region *region = returned ? returned : &pool[regions_in_use];
    returned = returned ? returned->next : NULL;
    regions_in_use++;
    return region;
}

static void unlink_region(struct region **link)
{
    struct region *region = *link;
    *link = region->next;
    region->next = returned;
    returned = region;
    regions_in_use--;
}

struct region *region_from(const struct space *space, uint32_t address)
{
    struct region *region = space->regions;
    while (region && region->end <= address)
        region = region->next;
    return region;
}

struct region *region_at(const struct space *space, uint32_t address)
{
    struct region *region = region_from(space, address);
    return region && region->start <= address ? region : NULL;
}

bool range_is_free(const struct space *space, uint32_t start, uint32_t end)
{
    const struct region *region = region_from(space, start);
    return !region || region->start >= end;
}

bool range_is_mapped(const struct space *space, uint32_t start, uint32_t end)
{
    const struct region *region = region_from(space, start);
    for (; start < end && region && region->start <= start; region = region->next)
        start = region->end;
    return start >= end;
}

static uint32_t first_gap(const struct space *space, uint32_t start, uint32_t size)
{
    const struct region *region = region_from(space, start);
    for (; region && region->start < (uint64_t)start + size; region = region->next)
        start = region->end;
    return (uint64_t)start + size <= STACK_LIMIT ? start : 0;
}

uint32_t find_free_range(const struct space *space, uint32_t size)
{
    uint32_t start = first_gap(space, MMAP_START, size);
    return start ? start : first_gap(space, USER_START, size);
}

struct region region_tail(const struct region *region, uint32_t address)
{
    struct region tail = *region;
    uint32_t skipped = MIN(address - region->start, region->file_size);
    tail.start = address;
    tail.first_page += region->mapped_file ? (address - region->start) / PAGE_SIZE : 0;
    tail.file_size -= skipped;
    tail.file = tail.file_size ? region->file + skipped : NULL;
    return tail;
}

bool region_add(struct space *space, struct region region)
{
    struct region *added = take_region(space), **link = &space->regions;
    if (!added)
        return false;
    while (*link && (*link)->start < region.start)
        link = &(*link)->next;
    *added = region;
    added->next = *link;
    *link = added;
    regions_join(space);
    return true;
}

static bool split_at(struct space *space, uint32_t address)
{
    struct region *region = region_at(space, address);
    if (!region || region->start == address)
        return true;
    struct region *tail = take_region(space);
    if (!tail)
        return false;
    *tail = region_tail(region, address);
    region->end = address;
    region->next = tail;
    return true;
}

bool regions_split(struct space *space, uint32_t start, uint32_t end)
{
    return split_at(space, start) && split_at(space, end);
}

void regions_remove(struct space *space, uint32_t start, uint32_t end)
{
    struct region **link = &space->regions;
    while (*link && (*link)->start < end) {
        if ((*link)->start >= start)
            unlink_region(link);
        else
            link = &(*link)->next;
    }
}

static bool continues(const struct region *lower, const struct region *upper)
{
    if (lower->end != upper->start)
        return false;
    struct region tail = region_tail(lower, lower->end);
    return tail.file == upper->file && tail.file_size == upper->file_size &&
           lower->readable == upper->readable && lower->writable == upper->writable &&
           lower->stack == upper->stack && lower->locked == upper->locked &&
           lower->unpaged == upper->unpaged && lower->executable == upper->executable &&
           tail.mapped_file == upper->mapped_file && tail.first_page == upper->first_page &&
           lower->shared == upper->shared && lower->never_writable == upper->never_writable;
}

void regions_join(struct space *space)
{
    for_each_region (region, space, 0, KERNEL_BASE) {
        while (region->next && continues(region, region->next)) {
            region->end = region->next->end;
            unlink_region(&region->next);
        }
    }
}
