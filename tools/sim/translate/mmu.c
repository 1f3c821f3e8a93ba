/* The steps of a translation: look in the TLB, walk the tables, and add the offset. */
#include "lib/notice.h"
#include "lib/output.h"
#include "tools/sim/translate/access.h"
#include "tools/sim/translate/dump.h"
#include "tools/sim/translate/geometry.h"
#include "tools/sim/translate/numbers.h"
#include "tools/sim/translate/options.h"
#include "tools/sim/translate/page_table.h"
#include "tools/sim/translate/tlb_start.h"

/* Intel's Software Developer's Manual, volume 3A, section 4.3. */
#define I386_PRESENT    0x01
#define I386_LARGE_PAGE 0x80

static void note_read(struct access *access, struct entry_read read)
{
    if (access->details)
        access->details->reads[access->details->read_count++] = read;
}

static void decode_entry(struct entry_read *read, unsigned level)
{
    if (given.entry_format == ENTRY_VALID_TOP) {
        unsigned bits = 8 * given.entry_bytes - 1;
        read->is_valid = read->contents >> bits;
        read->frame = low_bits(read->contents, bits);
        return;
    }
    read->is_valid = read->contents & I386_PRESENT;
    read->is_large = read->is_valid && level == 0 && (read->contents & I386_LARGE_PAGE);
    read->frame = read->contents >> 12;
    if (read->is_large) /* bits 13 to 20 of such an entry are bits 32 to 39 of the address */
        read->frame = (read->contents >> 22 << 10) | (read->contents >> 13 & 0xff) << 20;
}

static void walk_dump(struct access *access)
{
    access->frame = given.root;
    for (unsigned level = 0; level < geometry.levels; level++) {
        struct entry_read read = {index_at(level, access->page), .table = access->frame};
        read.address = (read.table << geometry.offset_bits) + read.index * given.entry_bytes;
        if (!dump_read(read.address, given.entry_bytes, &read.contents))
            bad_input(
                "the walk for address 0x%llx reads an entry at 0x%llx, in frame %llu, but the "
                "dump does not have it: check root= and entry-format=, and that the dump is whole",
                U64(access->address), U64(read.address), U64(read.address >> geometry.offset_bits));
        decode_entry(&read, level);
        note_read(access, read);
        if (!read.is_valid) {
            access->fault = true;
            return;
        }
        if (width_of(read.frame) > frame_bits())
            bad_input(
                "the entry at 0x%llx names frame 0x%llx, which lies beyond a physical address "
                "of %u bits",
                U64(read.address), U64(read.frame), frame_bits() + geometry.offset_bits);
        access->frame = read.frame;
        if (read.is_large) {
            access->frame += index_at(level + 1, access->page);
            break;
        }
    }
    access->has_physical = true;
}

/* The table is only a list of pages. An upper entry is valid if any valid page lies below it. */
static void note_levels(struct access *access, struct page_name page)
{
    for (unsigned level = 0; level < geometry.levels; level++) {
        bool is_valid = page_table_has_near(page, bits_below(level));
        note_read(access, (struct entry_read){index_at(level, page.number), is_valid});
        if (!is_valid)
            return;
    }
}

static void doubt_fault(const struct access *access, bool is_listed)
{
    static bool told_of_gap, told_of_frames;
    if (!is_listed && page_table.has_gaps && !told_of_gap) {
        told_of_gap = true;
        notice("the page table leaves out some rows, and page %s is among them; it is taken as not "
               "valid",
               in_base(access->page));
    }
    if (given.free_frames && !access->has_physical && !told_of_frames) {
        told_of_frames = true;
        notice("no free frame is left for page %s, and translate never evicts a page; trap14 sim "
               "does",
               in_base(access->page));
    }
}

static void walk_page_table(struct access *access, struct page_name page)
{
    const struct mapping *mapping = page_table_find(page);
    bool is_listed = mapping;
    if (access->details) {
        access->details->is_listed = is_listed;
        if (!page_table.is_inverted)
            note_levels(access, page);
    }
    access->fault = !mapping || !mapping->is_valid;
    if (access->fault)
        mapping = page_table_serve_fault(page);
    access->has_physical = mapping;
    access->frame = mapping ? mapping->frame : 0;
    if (access->fault)
        doubt_fault(access, is_listed);
}

static void look_in_tlb(struct access *access, struct page_name page)
{
    struct details *details = access->details;
    if (options.tlb_flush && access > accesses.each && access[-1].process != access->process) {
        tlb_remove_all(&tlb);
        if (details)
            details->flushed = true;
    }
    if (details && tlb.ways <= LISTED_WAYS)
        for (const struct tlb_entry *held = tlb_oldest(&tlb, tlb_set_of(&tlb, page.number)); held;
             held = tlb_next_newer(&tlb, held))
            details->set[details->set_count++] = *held;
    const struct tlb_entry *entry = tlb_look_up(&tlb, page);
    access->tlb_hit = entry;
    access->has_physical = entry && entry->frame != UNKNOWN_FRAME;
    access->frame = access->has_physical ? entry->frame : 0;
}

static void fill_tlb(struct access *access, struct page_name page)
{
    const struct tlb_entry *victim = tlb_victim(&tlb, page);
    if (access->details && victim) {
        access->details->has_victim = true;
        access->details->victim = *victim;
    }
    tlb_insert(&tlb, page, access->has_physical ? access->frame : UNKNOWN_FRAME);
}

static void translate_in_page(struct access *access)
{
    access->page = access->address >> geometry.offset_bits;
    access->offset = low_bits(access->address, geometry.offset_bits);
    struct page_name page = {access->page, access->process};
    if (tlb.size)
        look_in_tlb(access, page);
    if (!access->tlb_hit) {
        if (given.dump)
            walk_dump(access);
        else if (has_page_table())
            walk_page_table(access, page);
        else
            access->fault = given.mapped && !page_is_in_use(page.number);
        if (tlb.size && (access->has_physical || !access->fault))
            fill_tlb(access, page);
    }
    if (!access->has_physical)
        return;
    access->physical = access->frame << geometry.offset_bits | access->offset;
    uint64_t value = 0;
    access->has_value = given.dump && dump_read(access->physical, 1, &value);
    access->value = (uint8_t)value;
}

static void translate_in_segment(struct access *access)
{
    const struct segment *segment = segment_find(access->process);
    access->offset = access->address;
    access->has_physical = segment && segment->is_valid && access->offset < segment->length;
    access->fault = !access->has_physical;
    if (access->has_physical)
        access->physical = segment->base + access->offset;
}

void translate_accesses(void)
{
    for_each_access(access)
    {
        if (access < accesses.each + EXPLAINED_ADDRESSES)
            access->details =
                allocate(1, sizeof(struct details) + geometry.levels * sizeof(struct entry_read));
        if (has_segments())
            translate_in_segment(access);
        else
            translate_in_page(access);
    }
}
