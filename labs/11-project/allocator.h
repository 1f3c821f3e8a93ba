/* Kernel memory for your pager. It is never paged out. It comes filled with zeroes, and a request
 * returns NULL if there is no memory. None of these functions sleeps. */
#pragma once

#include "labs/11-project/given/first_names.h"

/* A whole page, as for a page table. */
static inline void *allocate_kernel_page(void)
{
    return borrow_kernel_page();
}

static inline void free_kernel_page(void *page)
{
    return_kernel_page(page);
}

/* A block of up to 2048 bytes, as from malloc(). */
static inline void *allocate_block(size_t size)
{
    return borrow_block(size);
}

static inline void free_block(void *bytes)
{
    return_block(bytes);
}
