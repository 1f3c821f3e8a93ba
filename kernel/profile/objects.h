/* Says what a faulting access was to: a global variable, a block of the heap, or else a region. */
#pragma once

#include "kernel/profile/debug_info.h"
#include "mm/policy/policy.h"

/* Two objects are the same if their members are equal. The texts last for the whole run. */
struct object {
    const char *kind; /* code, data, heap, stack, shared, file, global or block */
    const char *name; /* of a global or a file */
    line_t line;      /* that allocated a block */
};

/* The address is the running process's. The page is the one that the access needs. */
struct object object_at(const struct debug_program *program, uint32_t address, page_t page,
                        bool write);
