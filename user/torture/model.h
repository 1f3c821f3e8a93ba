/* What each page of a torture process must hold, in a few bytes a page. */
#pragma once

#include "user/lib/workload.h"
#include "user/torture/table.h"

/* The model's pages: first an arena for mappings, then the heap, then the program's data. */
#define ARENA_PAGES 80u
#define HEAP_PAGES  12u
#define FIRST_HEAP  ARENA_PAGES
#define FIRST_DATA  (FIRST_HEAP + HEAP_PAGES)
#define MODEL_PAGES (FIRST_DATA + TABLE_PAGES)

/* Word k of a page holds start + k * step. All zero is a page of zeroes. */
struct pattern {
    uint32_t start, step;
};

/* A patch is a range of words, from `first` up to `end`, that has its own pattern. */
struct patch {
    uint32_t first, end;
    struct pattern pattern;
};

struct model_page {
    bool mapped;
    bool joined; /* it is in the same mapping as the page before, which mremap needs */
    uint8_t protection;
    struct pattern origin; /* what it holds when new, and again after MADV_DONTNEED */
    struct pattern contents;
    struct patch patch;
};

extern struct model_page model[MODEL_PAGES];
extern uint32_t torture_seed, torture_step;

/* A failure prints the seed, which is all that you need to repeat it. */
#define expect(condition, pattern, ...)                                                            \
    ((condition) ? (void)0                                                                         \
                 : fail("seed %u, process %ld, step %u: " pattern, torture_seed, getpid(),         \
                        torture_step, __VA_ARGS__))

void model_init(void);
uint32_t *address_of(uint32_t page);
bool allows(uint32_t page, int protection);

/* Where the constant table lies in the program's file, and its words from one of them on. */
uint32_t table_offset(void);
struct pattern table_pattern(uint32_t word);

/* Notes a page that the kernel has just given us. */
void model_map(uint32_t page, int protection, struct pattern origin, bool joined);

void write_words(uint32_t *words, uint32_t first, uint32_t end, struct pattern pattern);
void check_words(const uint32_t *words, uint32_t first, uint32_t end, struct pattern pattern);

/* These change or check both the memory and the model. */
void fill_page(uint32_t page, struct pattern pattern);
void patch_page(uint32_t page, struct patch patch);
void check_page(uint32_t page, uint32_t first, uint32_t end);
