/* Your pager starts here. Add as many .c and .h files to vm/ as you like. */
#include "labs/11-project/allocator.h"
#include "labs/11-project/pager.h"

void pager_init(uint32_t first_frame, uint32_t frame_total, uint32_t slot_count)
{
    panic("pager_init() in vm/pager.c is not written yet");
}

bool pager_create(space_t space)
{
    panic("pager_create() in vm/pager.c is not written yet");
}

enum pager_result pager_fault(space_t space, uint32_t address, bool write, uint32_t stack_pointer)
{
    panic("pager_fault() in vm/pager.c is not written yet");
}

void pager_discard(space_t space, uint32_t start, uint32_t end)
{
    panic("pager_discard() in vm/pager.c is not written yet");
}

void pager_protect(space_t space, uint32_t start, uint32_t end)
{
    panic("pager_protect() in vm/pager.c is not written yet");
}

void pager_lock(space_t space, uint32_t start, uint32_t end, bool locked)
{
    /* Nothing to do until pages can be evicted. */
}

bool pager_move(space_t space, uint32_t start, uint32_t end, uint32_t target)
{
    panic("pager_move() in vm/pager.c is not written yet");
}

bool pager_fork(space_t parent, space_t child)
{
    panic("pager_fork() in vm/pager.c is not written yet");
}

void pager_exit(space_t space)
{
    panic("pager_exit() in vm/pager.c is not written yet");
}

uint32_t pager_footprint(space_t space)
{
    panic("pager_footprint() in vm/pager.c is not written yet");
}

void pager_tick(void)
{
    /* A replacement policy can do without ticks. */
}
