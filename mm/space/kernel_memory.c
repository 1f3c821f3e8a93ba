/* Allocates kernel memory from the bottom of free RAM, and the frames from the top. Kernel pages
 * that are freed go on a list, to be used again. */
#include "mm/kernel_memory.h"
#include "lib/options.h"
#include "lib/output.h"

#define PAGE_WORDS (PAGE_SIZE / sizeof(uint32_t))

uint32_t ram_size, kernel_pages_in_use;

static uint32_t low, high; /* the physical addresses between which nothing is taken yet */
static void *free_pages;   /* each holds the address of the next */

void kernel_memory_init(uint32_t start, uint32_t end, uint32_t all_ram)
{
    low = start;
    high = end;
    ram_size = all_ram;
}

/* These two loops are unrolled, because jumps and `rep` instructions are slow in an emulator. */
void page_zero(void *page)
{
    uint32_t *words = page;
#pragma GCC unroll 32
    for (size_t i = 0; i < PAGE_WORDS; i++)
        words[i] = 0;
}

void page_copy(void *to, const void *from)
{
#pragma GCC unroll 32
    for (size_t i = 0; i < PAGE_WORDS; i++)
        ((uint32_t *)to)[i] = ((const uint32_t *)from)[i];
}

void *allocate(size_t count, size_t size)
{
    uint64_t bytes = (uint64_t)count * size;
    if (bytes > high - low)
        bad_input("%u MiB of RAM is too little for this run; raise --memory", ram_size >> 20);
    void *start = physical_to_kernel(low);
    for (uint32_t end = low + (uint32_t)bytes; low < end; low += PAGE_SIZE)
        page_zero(physical_to_kernel(low));
    return start;
}

uint32_t reserve_frames(uint32_t *physical)
{
    /* Leave a sixteenth for the frame table and the policy, and up to 6 MiB for page tables. */
    uint32_t left = high - low;
    uint32_t most = (left - left / 16 - MIN(left / 4, 6u << 20)) / PAGE_SIZE;
    uint32_t count = options.frames ? options.frames : MAX(most, MIN_PROGRAM_FRAMES);
    if (count > most)
        bad_input("frames=%u is more than fits in %u MiB of RAM, which has room for %u; lower it, "
                  "or raise --memory",
                  count, (ram_size + (1 << 20) - 1) >> 20, most);
    high -= count * PAGE_SIZE;
    *physical = high;
    return count;
}

void *kernel_page_allocate(void)
{
    if (!free_pages && low == high)
        return NULL;
    kernel_pages_in_use++;
    if (!free_pages)
        return allocate(1, PAGE_SIZE);

    void *page = free_pages;
    free_pages = *(void **)page;
    page_zero(page);
    return page;
}

void kernel_page_free(void *page)
{
    *(void **)page = free_pages;
    free_pages = page;
    kernel_pages_in_use--;
}
