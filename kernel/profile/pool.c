#include "kernel/profile/pool.h"

static uint8_t *next;
static uint32_t left;
static bool ran_out;

void pool_init(uint32_t size)
{
    next = allocate(size, 1);
    left = size;
}

void *pool_allocate(uint32_t size)
{
    size = (size + 7) & ~7u;
    if (size > left) {
        ran_out = true;
        return NULL;
    }
    next += size;
    left -= size;
    return next - size;
}

bool pool_ran_out(void)
{
    return ran_out;
}
