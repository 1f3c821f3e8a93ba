/* What the system calls do to an address space. The regions change here, and the pager is told. */
#include "kernel/process.h"
#include "labs/11-project/given/given.h"
#include "mm/kernel_memory.h"
#include "mm/space/directories.h"
#include "mm/space/discard.h"
#include "mm/space/operations.h"

_Static_assert(MAX_SPACES == MAX_PROCESSES, "each process has a space");

struct space spaces[MAX_PROCESSES];
struct space *current_space = spaces;
uint32_t leader;
pte_t *kernel_directory;

void space_activate(struct space *space)
{
    current_space = space;
    write_cr3(kernel_to_physical(space->directory));
}

static struct space *living(space_t space)
{
    require(space < MAX_SPACES && spaces[space].directory,
            "the pager asked about space %u, which does not exist, or no longer", space);
    return &spaces[space];
}

uint32_t *space_directory(space_t space)
{
    return living(space)->directory;
}

space_t space_in_cr3(void)
{
    return current_space->number;
}

bool area_from(space_t space, uint32_t address, struct area *area)
{
    const struct region *region = region_from(living(space), address);
    if (region)
        *area = (struct area){region->start, region->end,    region->readable, region->writable,
                              region->stack, region->locked, region->file,     region->file_size};
    return region != NULL;
}

bool area_grow_stack(space_t space, uint32_t page)
{
    const struct region *above = region_from(living(space), page);
    require(above && above->stack && page < above->start && page % PAGE_SIZE == 0,
            "area_grow_stack() was given 0x%08x, which is not a page below the stack", page);
    if (allocation_failures.stack_growth) {
        allocation_failures.stack_growth = false;
        return false;
    }
    struct region growth = *above;
    growth.start = page;
    growth.end = above->start;
    growth.locked = false;
    return region_add(&spaces[space], growth);
}

/* For FAIL_IN_OTHER_CALLS. */
static void restart_countdown(void)
{
    if (allocation_failures.in_other_calls)
        allocation_failures.countdown = allocation_failures.in_other_calls;
}

static void stop_countdown(void)
{
    if (allocation_failures.in_other_calls)
        allocation_failures.countdown = 0;
}

static void free_directory(struct space *space)
{
    if (space == current_space)
        write_cr3(kernel_to_physical(kernel_directory));
    kernel_page_free(space->directory);
    space->directory = NULL;
}

bool memory_create(struct space *space)
{
    *space = (struct space){(unsigned)(space - spaces), kernel_page_allocate()};
    if (!space->directory)
        return false;
    page_copy(space->directory, kernel_directory);
    restart_countdown();
    bool created = pager_create(space->number);
    stop_countdown();
    if (!created)
        free_directory(space);
    return created;
}

void memory_destroy(struct space *space)
{
    for_each_process (other)
        if (processes[space->number].pid == leader && other->pid != leader)
            process_kill(other, SIGKILL, NULL);
    pager_call_begins(space);
    memory_unmap(space, 0, KERNEL_BASE);
    pager_exit(space->number);
    free_directory(space);
    pager_call_ends(space);
}

bool memory_fork(struct space *parent, struct space *child)
{
    for_each_region (region, parent, 0, KERNEL_BASE) {
        struct region copy = *region;
        copy.locked = false;
        if (!region_add(child, copy))
            return false;
    }
    pager_call_begins(parent);
    pager_call_begins(child);
    allocation_failures.countdown = allocation_failures.in_call;
    bool forked = pager_fork(parent->number, child->number);
    allocation_failures.countdown = 0;
    if (!forked)
        memory_unmap(child, 0, KERNEL_BASE); /* before the audit sees half a child */
    pager_call_ends(child);
    pager_call_ends(parent);
    return forked;
}

void discard_pages(struct space *space, uint32_t start, uint32_t end)
{
    pager_call_begins(space);
    restart_countdown();
    pager_discard(space->number, start, end);
    stop_countdown();
    pager_call_ends(space);
}

bool memory_unmap(struct space *space, uint32_t start, uint32_t end)
{
    if (range_is_free(space, start, end))
        return true;
    if (!regions_split(space, start, end))
        return false;
    pager_call_begins(space);
    discard_pages(space, start, end);
    regions_remove(space, start, end);
    pager_call_ends(space);
    return true;
}

static void tell_of_lock(struct space *space, uint32_t start, uint32_t end, bool locked)
{
    pager_call_begins(space);
    restart_countdown();
    pager_lock(space->number, start, end, locked);
    stop_countdown();
    pager_call_ends(space);
}

bool memory_map(struct space *space, struct region region)
{
    if (!read_mapping_from_file(&region) || !memory_unmap(space, region.start, region.end) ||
        !region_add(space, region))
        return false;
    if (region.locked)
        tell_of_lock(space, region.start, region.end, true);
    return true;
}

bool memory_protect(struct space *space, uint32_t start, uint32_t end, const struct region *rights)
{
    if (!regions_split(space, start, end))
        return false;
    for_each_region (region, space, start, end) {
        region->readable = rights->readable;
        region->writable = rights->writable;
        region->executable = rights->executable;
    }
    regions_join(space);
    pager_call_begins(space);
    restart_countdown();
    pager_protect(space->number, start, end);
    stop_countdown();
    pager_call_ends(space);
    return true;
}

uint32_t lockable_frames(void)
{
    return MIN(options.lock_limit, (given_frames - MIN_PROGRAM_FRAMES) / 2);
}

static uint32_t pages_locked(const struct space *space, uint32_t start, uint32_t end, bool locked)
{
    uint32_t bytes = 0;
    for_each_region (region, space, start, end)
        bytes += region->locked == locked ? MIN(region->end, end) - MAX(region->start, start) : 0;
    return bytes / PAGE_SIZE;
}

bool memory_can_lock(uint32_t more_pages)
{
    for_each_space (space)
        more_pages += pages_locked(space, 0, KERNEL_BASE, true);
    return more_pages <= lockable_frames();
}

bool memory_lock(struct space *space, uint32_t start, uint32_t end, bool locked)
{
    if (locked && !memory_can_lock(pages_locked(space, start, end, false)))
        return false;
    if (!regions_split(space, start, end))
        return false;
    for_each_region (region, space, start, end)
        region->locked = locked;
    regions_join(space);
    tell_of_lock(space, start, end, locked);
    return true;
}

bool memory_move(struct space *space, uint32_t start, uint32_t end, uint32_t target)
{
    pager_call_begins(space);
    allocation_failures.countdown = allocation_failures.in_call;
    bool moved = pager_move(space->number, start, end, target);
    allocation_failures.countdown = 0;
    pager_call_ends(space);
    return moved;
}

bool memory_is_resident(const struct space *space, uint32_t page)
{
    return page_is_present(space, page);
}

uint32_t memory_footprint(const struct space *space)
{
    return space->directory ? pager_footprint(space->number) : 0;
}
