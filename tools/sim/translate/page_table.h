/* The page table that map= or page-table= gives, and the frames that faults may take. */
#pragma once

#include "lib/references.h"
#include "tools/sim/translate/cells.h"

struct mapping {
    struct page_name page;
    uint64_t frame;
    bool is_valid;
    uint64_t line; /* or item */
};

extern struct page_table {
    bool is_inverted;
    uint64_t frame_count; /* of an inverted table */
    bool has_gaps;        /* it says that rows are left out */
} page_table;

/* Call after geometry_settle(). A table that contradicts itself is bad_input(). */
void page_table_read(void);

/* NULL if the table does not list the page. */
const struct mapping *page_table_find(struct page_name page);

/* Whether a valid page agrees with this one in all but the low bits of its number. If so, the upper
 * level of a page table has a valid entry for both. */
bool page_table_has_near(struct page_name page, unsigned low_bit_count);

/* Maps the page to the next free frame. Returns NULL if none is left. */
const struct mapping *page_table_serve_fault(struct page_name page);

/* For the TLB's entries too: these refuse a number that is too wide. */
uint64_t checked_page(const struct source *source, const struct entry *entry, uint64_t page);
uint64_t checked_frame(const struct source *source, const struct entry *entry, uint64_t frame);
