/* Allocates kernel memory from the bottom of free RAM, and the frames from the top. Kernel pages
 * that are freed go on a list, to be used again. */
#include "mm/kernel_memory.h"
#include "lib/options.h"
#include "lib/output.h"

#define PAGE_WORDS (PAGE_SIZE / sizeof(uint32_t))

/* Each of the 2,000 files takes a kernel page for itself, and another for its first page table. */
#define FOR_PAGE_TABLES (6u << 20)
#define FOR_FILES       (12u << 20) /* with most of the above, that is enough for them all */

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

/* A sixteenth of the RAM is for the frame table and the policy. Kernel pages get the bytes that the
 * caller asks for, but at most a quarter. */
static uint32_t frames_that_fit(uint32_t for_kernel_pages)
{
    uint32_t left = high - low;
    return (left - left / 16 - MIN(left / 4, for_kernel_pages)) / PAGE_SIZE;
}

uint32_t reserve_frames(uint32_t *physical)
{
    uint32_t most = frames_that_fit(FOR_PAGE_TABLES);
    uint32_t usual = options.run.count ? frames_that_fit(FOR_PAGE_TABLES + FOR_FILES) : most;
    uint32_t count = options.frames ? options.frames : MAX(usual, MIN_PROGRAM_FRAMES);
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
