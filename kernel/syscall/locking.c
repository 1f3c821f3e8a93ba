/* The mlock calls, which keep pages in memory. mlockall can also lock future mappings. */
#include "kernel/syscall/calls.h"
#include "mm/space/operations.h"

enum lock_flags {
    MCL_CURRENT = 1,
    MCL_FUTURE = 2,
    MCL_ONFAULT = 4,
};

/* Reads one byte of each page, so that an ordinary fault loads it. */
void touch_pages(uint32_t start, uint32_t end)
{
    char byte;
    for (uint32_t page = start; page < end && copy_from_user(&byte, page, 1); page += PAGE_SIZE)
        continue;
}

static void touch_regions(uint32_t start, uint32_t end)
{
    for_each_region (region, current_space, start, end)
        touch_pages(MAX(region->start, start), MIN(region->end, end));
}

int32_t map_new(struct region region, bool locked)
{
    uint32_t future = current_process->lock_flags;
    region.locked = locked || (future & MCL_FUTURE);
    if (region.locked && !memory_can_lock((region.end - region.start) / PAGE_SIZE))
        return -EAGAIN;
    if (!memory_map(current_space, region))
        return -ENOMEM;
    if (region.locked && !(future & MCL_ONFAULT))
        touch_pages(region.start, region.end);
    return 0;
}

static int32_t lock_range(uint32_t address, uint32_t size, bool locked)
{
    uint32_t start = page_down(address), end;
    if (address + size < address)
        return -EINVAL;
    if (mapped_range(start, address + size - start, &end) ||
        !memory_lock(current_space, start, end, locked))
        return -ENOMEM;
    if (locked)
        touch_regions(start, end);
    return 0;
}

int32_t sys_mlock(const uint32_t *argument)
{
    return lock_range(argument[0], argument[1], true);
}

int32_t sys_munlock(const uint32_t *argument)
{
    return lock_range(argument[0], argument[1], false);
}

int32_t sys_mlockall(const uint32_t *argument)
{
    uint32_t flags = argument[0];
    if (!(flags & (MCL_CURRENT | MCL_FUTURE)) || flags > (MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT))
        return -EINVAL;
    if ((flags & MCL_CURRENT) && !memory_lock(current_space, 0, KERNEL_BASE, true))
        return -ENOMEM;
    current_process->lock_flags = flags & MCL_FUTURE ? flags : 0;
    if ((flags & MCL_CURRENT) && !(flags & MCL_ONFAULT))
        touch_regions(0, KERNEL_BASE);
    return 0;
}

int32_t sys_munlockall(const uint32_t *argument)
{
    (void)argument;
    current_process->lock_flags = 0;
    return memory_lock(current_space, 0, KERNEL_BASE, false) ? 0 : -ENOMEM;
}
