/* In few frames, a library function often runs while the page that holds its return address is on
 * the disk. To read that page back would change the run, so it is copied as it leaves. */
#include "kernel/profile/peek.h"
#include "kernel/process.h"
#include "kernel/profile/pool.h"
#include "mm/kernel_memory.h"
#include "mm/reverse_map.h"

#define STACK_PAGES 16 /* from the stack pointer up; no library function uses more */

static struct copy {
    uint32_t page; /* its address, or 0 if there is no copy */
    uint32_t *words;
} copies[MAX_PROCESSES][STACK_PAGES];

static struct copy *place_for(const struct space *space, uint32_t address)
{
    return &copies[space->number][address / PAGE_SIZE % STACK_PAGES];
}

static void keep(struct copy *copy, uint32_t page, const void *contents)
{
    if (!copy->words)
        copy->words = pool_allocate(PAGE_SIZE);
    if (!copy->words)
        return;
    copy->page = page;
    page_copy(copy->words, contents);
}

void peek_note_eviction(const struct frame *frame)
{
    if (frame->file)
        return;
    for_each_sharer (space, frame) {
        struct copy *copy = place_for(space, frame->address);
        uint32_t top = page_down(processes[space->number].trap->esp);
        if (frame->address - top < STACK_PAGES * PAGE_SIZE)
            keep(copy, frame->address, frame_contents(frame));
        else if (copy->page == frame->address)
            copy->page = 0; /* the page may have changed since it was copied */
    }
}

void peek_note_fork(const struct space *parent, const struct space *child)
{
    for (unsigned i = 0; i < STACK_PAGES; i++) {
        const struct copy *copy = &copies[parent->number][i];
        if (copy->page)
            keep(&copies[child->number][i], copy->page, copy->words);
    }
}

void peek_note_discard(const struct space *space, uint32_t start, uint32_t end)
{
    for (unsigned i = 0; i < STACK_PAGES && !is_file_space(space); i++) {
        struct copy *copy = &copies[space->number][i];
        if (start <= copy->page && copy->page < end)
            copy->page = 0;
    }
}

bool peek(uint32_t address, uint32_t *word)
{
    if (address % sizeof *word || !is_user_range(address, sizeof *word))
        return false;
    const pte_t *pte = find_pte(current_space->directory, address);
    const struct frame *frame = pte ? pte_frame(*pte) : NULL;
    const struct copy *copy = place_for(current_space, address);
    const uint32_t *words;
    if (frame && frame->transfer != READING)
        words = frame_contents(frame);
    else if (copy->page == page_down(address))
        words = copy->words;
    else
        return false;
    *word = words[address % PAGE_SIZE / sizeof *word];
    return true;
}

uint8_t peek_code(uint32_t address)
{
    const struct region *region = region_at(current_space, address);
    return region && page_is_in_file(region, address) ? region->file[address - region->start] : 0;
}
