/* Kernel memory for your pager. It is never paged out. It is filled with zeroes when you get it. A
 * request returns NULL if there is no memory. None of these functions sleeps. */
#pragma once

#include "lib/base.h"

/* A whole page, for example for a page table. */
void *allocate_kernel_page(void);
void free_kernel_page(void *page);

/* A block of up to 2048 bytes. These two work like malloc() and free(). */
void *allocate_block(size_t size);
void free_block(void *bytes);
