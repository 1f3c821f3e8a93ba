/* The functions of allocator.h, under the names that they had at first. A pager may still use these
 * names. The newer names have a header of their own, because an older pager may define them itself.
 */
#pragma once

#include "lib/base.h"

void *borrow_kernel_page(void);
void return_kernel_page(void *page);
void *borrow_block(size_t size);
void return_block(void *bytes);
