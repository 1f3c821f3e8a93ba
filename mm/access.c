/* Decides from the process's regions whether an access is allowed, and grows the stack if
 * necessary. */
#include "mm/fault.h"

static enum fault_result grow_stack(struct fault *fault)
{
    const struct region *above = region_from(fault->space, fault->address);
    if (!above || !above->stack || fault->address + STACK_SLACK < fault->stack_pointer)
        return FAULT_NOT_MAPPED;
    if (fault->address < STACK_LIMIT)
        return fault->address >= STACK_LIMIT - STACK_GUARD ? FAULT_STACK_OVERFLOW
                                                           : FAULT_NOT_MAPPED;

    struct region growth = *above;
    growth.start = fault->page;
    growth.end = above->start;
    growth.locked = false;
    return region_add(fault->space, growth) ? FAULT_HANDLED : FAULT_NO_MEMORY;
}

enum fault_result find_region(struct fault *fault)
{
    fault->region = region_at(fault->space, fault->address);
    if (!fault->region) {
        enum fault_result result = grow_stack(fault);
        if (result != FAULT_HANDLED)
            return result;
        fault->region = region_at(fault->space, fault->address);
    }
    bool allowed = fault->write ? fault->region->writable : fault->region->readable;
    return allowed ? FAULT_HANDLED : FAULT_FORBIDDEN;
}
