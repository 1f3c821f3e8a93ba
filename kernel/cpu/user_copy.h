/* The kernel's only way to a program's memory. A copy faults pages in as the program would, so it
 * may sleep. It returns false if the program could not have made the access itself. */
#pragma once

#include "kernel/cpu/layout.h"
#include "kernel/cpu/sleep.h"

MAY_SLEEP bool copy_or_fail(void *to, const void *from, uint32_t size);

/* Labels in copy_or_fail(). A fault that cannot be served moves on from the one to the other. */
extern const char user_copy_instruction[], user_copy_failed[];

static inline MAY_SLEEP bool copy_from_user(void *to, uint32_t from, uint32_t size)
{
    might_sleep();
    return is_user_range(from, size) && copy_or_fail(to, (const void *)from, size);
}

static inline MAY_SLEEP bool copy_to_user(uint32_t to, const void *from, uint32_t size)
{
    might_sleep();
    return is_user_range(to, size) && copy_or_fail((void *)to, from, size);
}
