/* How an address is split, and how many tables there are at each level. */
#pragma once

#include "lib/base.h"

#define MAX_LEVELS 64

extern struct geometry {
    unsigned address_bits, offset_bits, page_bits;
    uint32_t page_size;
    unsigned levels; /* 0 is the top one */
    unsigned index_bits[MAX_LEVELS];
    unsigned bits_that_fill_a_page; /* of an index; 0 if a page cannot hold two entries */
    uint64_t tables[MAX_LEVELS];    /* all that can exist, or those that mapped= needs */
    bool has_indexes;               /* false if only the number of levels matters, for a time */
} geometry;

/* Works it out from the options. A geometry that cannot exist is bad_input(). */
void geometry_settle(bool needs_indexes);

/* Whether an address of this page is among mapped=. */
bool page_is_in_use(uint64_t page);

/* C leaves a shift by 64 undefined, but a page number may have that many bits. */
static inline uint64_t shifted_right(uint64_t number, unsigned bits)
{
    return bits < 64 ? number >> bits : 0;
}

static inline uint64_t low_bits(uint64_t number, unsigned bits)
{
    return bits < 64 ? number & ((1ull << bits) - 1) : number;
}

/* The bits that the number needs: 0 for 0, and 3 for 4 to 7. */
static inline unsigned width_of(uint64_t number)
{
    return number ? 64 - (unsigned)__builtin_clzll(number) : 0;
}

/* The bits of a page number that are below this level's index. */
unsigned bits_below(unsigned level);

uint64_t index_at(unsigned level, uint64_t page);

/* The width that a frame's number may have. */
unsigned frame_bits(void);
