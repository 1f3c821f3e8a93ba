/* See first_names.h. */
#include "labs/11-project/given/first_names.h"
#include "labs/11-project/allocator.h"

void *borrow_kernel_page(void)
{
    return allocate_kernel_page();
}

void return_kernel_page(void *page)
{
    free_kernel_page(page);
}

void *borrow_block(size_t size)
{
    return allocate_block(size);
}

void return_block(void *bytes)
{
    free_block(bytes);
}
