/* Divides an address among the levels, and counts tables without building them. */
#include "tools/sim/translate/geometry.h"
#include "lib/output.h"
#include "lib/references.h"
#include "lib/string.h"
#include "tools/sim/translate/cells.h"
#include "tools/sim/translate/options.h"

#include <stdlib.h>

#define DEFAULT_ADDRESS_BITS 32

struct geometry geometry;

static struct range *in_use; /* pages, in rising order of the first */
static unsigned in_use_count;

unsigned bits_below(unsigned level)
{
    unsigned bits = 0;
    while (++level < geometry.levels)
        bits += geometry.index_bits[level];
    return bits;
}

uint64_t index_at(unsigned level, uint64_t page)
{
    return low_bits(shifted_right(page, bits_below(level)), geometry.index_bits[level]);
}

unsigned frame_bits(void)
{
    return (given.physical_bits ? given.physical_bits : 64) - geometry.offset_bits;
}

static void split_off_offset(void)
{
    geometry.address_bits = options.address_bits ? options.address_bits : DEFAULT_ADDRESS_BITS;
    geometry.page_size = options.pagesize ? options.pagesize : DEFAULT_PAGE_SIZE;
    if (geometry.page_size & (geometry.page_size - 1))
        bad_input("pagesize=%u is not a power of two, so the offset is not a whole number of bits. "
                  "trap14 sim takes such a size, with preload= and frame-numbers=",
                  geometry.page_size);
    geometry.offset_bits = width_of(geometry.page_size) - 1;
    bool is_physical = given.physical_bits && given.physical_bits < geometry.offset_bits;
    if (geometry.offset_bits > geometry.address_bits || is_physical)
        bad_input("a page of %u bytes needs an offset of %u bits, which is more than %s-bits=%u: "
                  "give a smaller pagesize=",
                  geometry.page_size, geometry.offset_bits, is_physical ? "physical" : "address",
                  is_physical ? given.physical_bits : geometry.address_bits);
    geometry.page_bits = geometry.address_bits - geometry.offset_bits;
    geometry.bits_that_fill_a_page = width_of(geometry.page_size / given.entry_bytes / 2);
}

static void read_index_bits(void)
{
    unsigned total = 0;
    for (const char *at = given.index_bits; *(at += strspn(at, ",;+ []()"));) {
        char *end;
        unsigned long bits = is_digit(*at) ? strtoul(at, &end, 10) : 0;
        if (bits < 1 || bits > 64 || geometry.levels == MAX_LEVELS)
            bad_input("index-bits=%.*s is not valid: give a width from 1 to 64 for each level, as "
                      "in index-bits=10,10",
                      80, given.index_bits);
        total += geometry.index_bits[geometry.levels++] = (unsigned)bits;
        at = end;
    }
    if (option_given("levels") && options.levels != geometry.levels)
        bad_input("levels=%u contradicts index-bits=, which has %u", options.levels,
                  geometry.levels);
    if (total != geometry.page_bits)
        bad_input("index-bits= adds up to %u, and the offset in a page of %u bytes has %u bits. "
                  "That makes %u, but an address has %u bits: check address-bits= and pagesize=",
                  total, geometry.page_size, geometry.offset_bits, total + geometry.offset_bits,
                  geometry.address_bits);
}

static _Noreturn void refuse_levels(unsigned levels)
{
    unsigned each = geometry.bits_that_fill_a_page;
    if (each == 0)
        bad_input("a page of %u bytes cannot hold two entries of %u bytes, so no table fills a "
                  "page: give levels=1 or index-bits=, or check entry-bytes=",
                  geometry.page_size, given.entry_bytes);
    bad_input("levels=%u is too many: a table that fills a page has an index of %u bits, so the %u "
              "bits of a page number leave nothing for the top level. Give index-bits= for smaller "
              "tables, or check address-bits=",
              levels, each, geometry.page_bits);
}

/* Each table fills one page, and the top level takes the bits that are left. */
static void split_by_pages(bool needs_indexes)
{
    unsigned each = geometry.bits_that_fill_a_page;
    unsigned levels = each ? MAX(1, (geometry.page_bits + each - 1) / each) : 1;
    if (option_given("levels"))
        levels = options.levels;
    else if (option_given("entry-bytes") && given.entry_bytes > geometry.page_size)
        refuse_levels(levels);
    geometry.levels = levels;
    if (levels > 1 && (each == 0 || (levels - 1) * each >= geometry.page_bits)) {
        if (needs_indexes)
            refuse_levels(levels);
        geometry.has_indexes = false;
        return;
    }
    for (unsigned level = 0; level < levels; level++)
        geometry.index_bits[level] = level ? each : geometry.page_bits - (levels - 1) * each;
}

static int compare_ranges(const void *left, const void *right)
{
    uint64_t one = ((const struct range *)left)->first,
             other = ((const struct range *)right)->first;
    return (one > other) - (one < other);
}

static void read_mapped(void)
{
    in_use = read_ranges("mapped=", given.mapped, &in_use_count);
    for (struct range *range = in_use; range < in_use + in_use_count; range++) {
        if (range->first > range->last)
            bad_input("the range 0x%llx..0x%llx of mapped= ends before it starts",
                      U64(range->first), U64(range->last));
        if (width_of(range->last) > geometry.address_bits)
            bad_input("the address 0x%llx of mapped= needs %u bits, but address-bits= is %u. A "
                      "range includes its last address",
                      U64(range->last), width_of(range->last), geometry.address_bits);
        range->first >>= geometry.offset_bits;
        range->last >>= geometry.offset_bits;
    }
    qsort(in_use, in_use_count, sizeof *in_use, compare_ranges);
}

bool page_is_in_use(uint64_t page)
{
    for (const struct range *range = in_use; range < in_use + in_use_count; range++)
        if (range->first <= page && page <= range->last)
            return true;
    return false;
}

/* Pages need the same table if their numbers agree above the bits that the table covers. */
static uint64_t count_tables(unsigned covered_bits)
{
    if (!given.mapped)
        return 1ull << (geometry.page_bits - covered_bits);
    uint64_t count = 0, first_uncounted = 0;
    for (const struct range *range = in_use; range < in_use + in_use_count; range++) {
        uint64_t first = MAX(shifted_right(range->first, covered_bits), first_uncounted);
        uint64_t end = shifted_right(range->last, covered_bits) + 1;
        count += end > first ? end - first : 0;
        first_uncounted = MAX(first_uncounted, end);
    }
    return count;
}

void geometry_settle(bool needs_indexes)
{
    split_off_offset();
    geometry.has_indexes = true;
    if (given.index_bits)
        read_index_bits();
    else
        split_by_pages(needs_indexes);
    if (given.mapped)
        read_mapped();
    for (unsigned level = 0; geometry.has_indexes && level < geometry.levels; level++)
        geometry.tables[level] = count_tables(geometry.index_bits[level] + bits_below(level));
}
