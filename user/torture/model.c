/* Changes a process's memory and its model together, and compares the two. */
#include "user/torture/model.h"

#define LOAD_ADDRESS 0x08048000
#define ARENA_START  (0x20000000 - ARENA_PAGES / 2 * PAGE_SIZE) /* across two page tables */

extern const struct page constant_table[TABLE_PAGES];
extern struct page data_table[TABLE_PAGES];

struct model_page model[MODEL_PAGES];
uint32_t torture_seed, torture_step;

static struct page *heap;

void model_init(void)
{
    heap = (struct page *)((brk(0) + PAGE_SIZE - 1) & -PAGE_SIZE);
    for (uint32_t i = 0; i < TABLE_PAGES; i++)
        model_map(FIRST_DATA + i, PROT_READ | PROT_WRITE, table_pattern(i * WORDS_PER_PAGE), false);
}

uint32_t *address_of(uint32_t page)
{
    if (page >= FIRST_DATA)
        return data_table[page - FIRST_DATA].words;
    if (page >= FIRST_HEAP)
        return heap[page - FIRST_HEAP].words;
    return (uint32_t *)(ARENA_START + page * PAGE_SIZE);
}

bool allows(uint32_t page, int protection)
{
    return model[page].mapped && (model[page].protection & protection);
}

uint32_t table_offset(void)
{
    return (uintptr_t)constant_table - LOAD_ADDRESS;
}

struct pattern table_pattern(uint32_t word)
{
    return (struct pattern){TABLE_START + word * TABLE_STEP, TABLE_STEP};
}

void model_map(uint32_t page, int protection, struct pattern origin, bool joined)
{
    model[page] = (struct model_page){.mapped = true,
                                      .joined = joined,
                                      .protection = (uint8_t)protection,
                                      .origin = origin,
                                      .contents = origin};
}

void write_words(uint32_t *words, uint32_t first, uint32_t end, struct pattern pattern)
{
    for (uint32_t k = first; k < end; k++)
        words[k] = pattern.start + k * pattern.step;
}

void check_words(const uint32_t *words, uint32_t first, uint32_t end, struct pattern pattern)
{
    for (uint32_t k = first; k < end; k++) {
        uint32_t found = words[k], wanted = pattern.start + k * pattern.step;
        expect(found == wanted, "0x%08x holds 0x%08x, and not 0x%08x", (unsigned)&words[k], found,
               wanted);
    }
}

void fill_page(uint32_t page, struct pattern pattern)
{
    write_words(address_of(page), 0, WORDS_PER_PAGE, pattern);
    model[page].contents = pattern;
    model[page].patch = (struct patch){0};
}

/* The model has room for one patch a page, so the old one is checked and undone first. */
void patch_page(uint32_t page, struct patch patch)
{
    struct patch old = model[page].patch;
    check_words(address_of(page), old.first, old.end, old.pattern);
    write_words(address_of(page), old.first, old.end, model[page].contents);
    write_words(address_of(page), patch.first, patch.end, patch.pattern);
    model[page].patch = patch;
}

void check_page(uint32_t page, uint32_t first, uint32_t end)
{
    const uint32_t *words = address_of(page);
    struct patch patch = model[page].patch;
    check_words(words, first, MIN(end, patch.first), model[page].contents);
    check_words(words, MAX(first, patch.first), MIN(end, patch.end), patch.pattern);
    check_words(words, MAX(first, patch.end), end, model[page].contents);
}
