/* Keeps only the entries that are listed, in the order of their pages, whatever the geometry. */
#include "tools/sim/translate/page_table.h"
#include "lib/notice.h"
#include "lib/output.h"
#include "lib/string.h"
#include "tools/sim/translate/geometry.h"
#include "tools/sim/translate/numbers.h"
#include "tools/sim/translate/options.h"

#include <stdlib.h>

#define MOST_FREE_FRAMES 16384

struct page_table page_table;

static struct mapping *mappings;
static size_t mapping_count;

static uint64_t free_frames[MOST_FREE_FRAMES];
static size_t free_count, free_taken;

uint64_t checked_page(const struct source *source, const struct entry *entry, uint64_t page)
{
    if (width_of(page) > geometry.page_bits)
        refuse_entry(
            source, entry,
            "page %s needs %u bits, but a page number has only %u: check address-bits= and "
            "pagesize=",
            in_both_bases(page), width_of(page), geometry.page_bits);
    return page;
}

uint64_t checked_frame(const struct source *source, const struct entry *entry, uint64_t frame)
{
    if (width_of(frame) > frame_bits())
        refuse_entry(source, entry, "frame %s lies beyond a physical address of %u bits",
                     in_both_bases(frame), frame_bits() + geometry.offset_bits);
    return frame;
}

static int compare_numbers(uint64_t left, uint64_t right)
{
    return (left > right) - (left < right);
}

static int compare_names(struct page_name left, struct page_name right)
{
    int by_process = compare_numbers(left.process, right.process);
    return by_process ? by_process : compare_numbers(left.number, right.number);
}

static int by_page(const void *left, const void *right)
{
    const struct mapping *one = left, *other = right;
    int order = compare_names(one->page, other->page);
    return order ? order : compare_numbers(one->line, other->line);
}

/* The valid entries come first. */
static int by_frame(const void *left, const void *right)
{
    const struct mapping *one = left, *other = right;
    int order = compare_numbers(other->is_valid, one->is_valid);
    order = order ? order : compare_numbers(one->frame, other->frame);
    return order ? order : compare_numbers(one->line, other->line);
}

static void read_entry(struct source *source, const struct entry *entry)
{
    struct mapping mapping = {.line = entry->line};
    if (page_table.is_inverted) {
        mapping.is_valid = is_valid(source, entry, PAGE);
        if (!mapping.is_valid && !source->table.has[PRESENT] && !is_blank(entry, PROCESS))
            refuse_entry(source, entry, "the row has a process, but no page");
        if (source->table.has[FRAME] && is_blank(entry, FRAME)) {
            if (mapping.is_valid && (source->table.has[PRESENT] || !entry->cells[FRAME]))
                refuse_entry(source, entry, "the frame is missing");
            return;
        }
        mapping.frame = checked_frame(source, entry, number_or_place(source, entry, FRAME));
        page_table.frame_count = MAX(page_table.frame_count, mapping.frame + 1);
        if (!mapping.is_valid)
            return;
        mapping.page =
            (struct page_name){number_in(source, entry, PAGE), process_in(source, entry)};
    } else {
        if (source->table.has[PAGE] && entry->cells[PAGE] && is_blank(entry, PAGE))
            return; /* a free frame, in a table that is in the order of the frames */
        mapping.page.number = number_or_place(source, entry, PAGE);
        mapping.is_valid = is_valid(source, entry, FRAME);
        if (mapping.is_valid)
            mapping.frame = checked_frame(source, entry, number_in(source, entry, FRAME));
    }
    checked_page(source, entry, mapping.page.number);
    mappings[mapping_count++] = mapping;
}

static void check_frames(const struct source *source)
{
    qsort(mappings, mapping_count, sizeof *mappings, by_frame);
    for (size_t i = 1; i < mapping_count && mappings[i].is_valid; i++) {
        const struct mapping *one = &mappings[i - 1], *other = &mappings[i];
        if (one->frame != other->frame || compare_names(one->page, other->page) == 0)
            continue;
        if (page_table.is_inverted)
            refuse_entry(source, &(struct entry){other->line},
                         "frame %s is also on %s %llu, but an inverted table has one page for each "
                         "frame",
                         in_both_bases(one->frame), place_word(source), U64(one->line));
        notice("pages %s and %s share frame %s", in_both_bases(one->page.number),
               in_both_bases(other->page.number), in_both_bases(one->frame));
        return;
    }
}

static void check_pages(const struct source *source)
{
    qsort(mappings, mapping_count, sizeof *mappings, by_page);
    for (size_t i = 1; i < mapping_count; i++) {
        const struct mapping *one = &mappings[i - 1], *other = &mappings[i];
        if (compare_names(one->page, other->page) == 0 &&
            (one->is_valid != other->is_valid || one->frame != other->frame))
            refuse_entry(source, &(struct entry){other->line},
                         "page %s is listed twice, and %s %llu gives it a different entry",
                         in_both_bases(one->page.number), place_word(source), U64(one->line));
    }
}

static void read_mappings(void)
{
    struct source source = given.map
                               ? source_from_list("map=", given.map, PAGE, FRAME, "PAGE:FRAME")
                               : source_from_file(given.page_table, PAGE_TABLE);
    page_table.is_inverted = source.table.has[PROCESS];
    page_table.has_gaps = source.table.ellipsis_line;
    enum role numbered = source.table.has[PAGE] ? FRAME : PAGE;
    if (numbered == PAGE || page_table.is_inverted) {
        use_column_as(&source, INDEX, numbered);
        use_column_as(&source, ENTRY, numbered);
    }
    require_column(&source, page_table.is_inverted ? PAGE : FRAME,
                   page_table.is_inverted ? "Page" : "Frame");
    mappings = allocate(source.table.count + free_count, sizeof *mappings);
    for_each_entry(entry, &source) read_entry(&source, entry);
    check_frames(&source);
    check_pages(&source);
}

static void add_free_frame(uint64_t frame)
{
    if (free_count == MOST_FREE_FRAMES)
        bad_input("free-frames= may list %d frames", MOST_FREE_FRAMES);
    if (width_of(frame) > frame_bits())
        bad_input("frame %s of free-frames= lies beyond a physical address of %u bits",
                  in_both_bases(frame), frame_bits() + geometry.offset_bits);
    for (size_t i = 0; i < free_count; i++)
        if (free_frames[i] == frame)
            bad_input("free-frames= has frame %s twice", in_both_bases(frame));
    free_frames[free_count++] = frame;
}

static void read_free_frames(void)
{
    unsigned count;
    const struct range *ranges = read_ranges("free-frames=", given.free_frames, &count);
    for (const struct range *range = ranges; range < ranges + count; range++) {
        for (uint64_t frame = range->first; frame != range->last;
             frame = frame < range->last ? frame + 1 : frame - 1)
            add_free_frame(frame);
        add_free_frame(range->last);
    }
}

void page_table_read(void)
{
    if (given.free_frames)
        read_free_frames();
    if (given.map || given.page_table)
        read_mappings();
    else
        mappings = allocate(free_count, sizeof *mappings);
    for (const struct mapping *mapping = mappings; mapping < mappings + mapping_count; mapping++)
        for (size_t i = 0; mapping->is_valid && i < free_count; i++)
            if (free_frames[i] == mapping->frame)
                bad_input("frame %s is in free-frames=, but the page table gives it to page %s",
                          in_both_bases(mapping->frame), in_both_bases(mapping->page.number));
}

/* The place of the first entry that is not before the page. */
static size_t place_of(struct page_name page)
{
    size_t low = 0, high = mapping_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (compare_names(mappings[middle].page, page) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const struct mapping *page_table_find(struct page_name page)
{
    size_t place = place_of(page);
    bool is_listed = place < mapping_count && compare_names(mappings[place].page, page) == 0;
    return is_listed ? &mappings[place] : NULL;
}

bool page_table_has_near(struct page_name page, unsigned low_bit_count)
{
    page.number -= low_bits(page.number, low_bit_count);
    size_t place = place_of(page);
    while (place < mapping_count && !mappings[place].is_valid)
        place++;
    return place < mapping_count &&
           !shifted_right(mappings[place].page.number ^ page.number, low_bit_count);
}

const struct mapping *page_table_serve_fault(struct page_name page)
{
    if (free_taken == free_count)
        return NULL;
    struct mapping *mapping = &mappings[place_of(page)];
    if (!page_table_find(page))
        memmove(mapping + 1, mapping,
                (size_t)(mappings + mapping_count++ - mapping) * sizeof *mapping);
    *mapping = (struct mapping){page, free_frames[free_taken++], true};
    return mapping;
}
