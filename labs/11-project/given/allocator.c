/* Kernel memory for the pager. It is counted, so that the result line can show a leak. Blocks are
 * cut from pages, and all the blocks of one page have the same size. */
#include "labs/11-project/allocator.h"
#include "kernel/process.h"
#include "labs/11-project/given/given.h"
#include "mm/kernel_memory.h"

#define LARGEST_BLOCK 2048
#define GRAIN         16
#define IN_USE        0x75736564
#define RUBBISH       0xa5 /* fills a freed block, so that a use after the free goes wrong */

struct block {
    uint32_t grains;
    union {
        uint32_t mark;      /* IN_USE */
        struct block *next; /* while it is free */
    };
    uint8_t bytes[];
};

struct allocations allocated;
struct allocation_failures allocation_failures;

static struct block *free_blocks[LARGEST_BLOCK / GRAIN + 1]; /* by size */
static uint32_t page_is_in_use[PHYSICAL_LIMIT / PAGE_SIZE / 32];

static bool is_refused(void)
{
    struct allocation_failures *failures = &allocation_failures;
    if (failures->countdown == 1 && failures->lasting_for)
        return current_process && current_process->pid == failures->lasting_for;
    return failures->countdown && --failures->countdown == 0;
}

void *allocate_kernel_page(void)
{
    void *page = is_refused() ? NULL : kernel_page_allocate();
    if (page) {
        uint32_t number = kernel_to_physical(page) / PAGE_SIZE;
        page_is_in_use[number / 32] |= 1u << number % 32;
        allocated.pages++;
    }
    return page;
}

void free_kernel_page(void *page)
{
    uint32_t physical = kernel_to_physical(page), number = physical / PAGE_SIZE;
    require(physical < PHYSICAL_LIMIT && physical % PAGE_SIZE == 0 &&
                (page_is_in_use[number / 32] & 1u << number % 32),
            "the pager freed the kernel page 0x%08x, which is not allocated", (uint32_t)page);
    page_is_in_use[number / 32] &= ~(1u << number % 32);
    allocated.pages--;
    kernel_page_free(page);
}

static void keep_free(struct block *block, uint32_t grains)
{
    *block = (struct block){grains, .next = free_blocks[grains]};
    free_blocks[grains] = block;
}

void *allocate_block(size_t size)
{
    require(size <= LARGEST_BLOCK, "the pager asked for a block of %u bytes, and the limit is %u",
            (uint32_t)size, LARGEST_BLOCK);
    if (is_refused())
        return NULL;
    uint32_t grains = (size + GRAIN - 1) / GRAIN, step = sizeof(struct block) + grains * GRAIN;
    uint8_t *page = free_blocks[grains] ? NULL : kernel_page_allocate();
    for (uint32_t at = 0; page && at + step <= PAGE_SIZE; at += step)
        keep_free((struct block *)(page + at), grains);

    struct block *block = free_blocks[grains];
    if (!block)
        return NULL;
    free_blocks[grains] = block->next;
    block->mark = IN_USE;
    allocated.blocks++;
    return memset(block->bytes, 0, grains * GRAIN);
}

void free_block(void *bytes)
{
    struct block *block = (struct block *)bytes - 1;
    require((uint32_t)bytes > KERNEL_BASE && block->mark == IN_USE,
            "the pager freed the block 0x%08x, which is not allocated", (uint32_t)bytes);
    /* The two fillings alternate, because either one can make a stale flag look right. */
    static bool clears;
    memset(bytes, (clears = !clears) ? 0 : RUBBISH, block->grains * GRAIN);
    allocated.blocks--;
    keep_free(block, block->grains);
}
