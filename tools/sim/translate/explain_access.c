/* The working for one address: its bits, the TLB's set, each entry that was read, and the sum. */
#include "tools/sim/translate/answers.h"
#include "tools/sim/translate/geometry.h"
#include "tools/sim/translate/numbers.h"
#include "tools/sim/translate/options.h"
#include "tools/sim/translate/page_table.h"
#include "tools/sim/translate/tlb_start.h"
#include "tools/sim/translate/working.h"

const char *address_text(const struct access *access)
{
    static char text[2 * LABEL_SIZE];
    format(text, sizeof text, "%s%s",
           accesses.have_processes ? process_prefix(access->process) : "",
           in_base(access->address));
    return text;
}

static void add_field(const char *name, unsigned bits, uint64_t value, bool *is_first)
{
    if (bits == 0)
        return;
    say(*is_first ? "%s" : " | %s", in_binary(value, bits));
    *is_first = false;
    object_begin(NULL);
    member_text("name", name);
    member_text("bits", in_binary(value, bits));
    member_number("value", value);
    object_end();
}

static void explain_bits(const struct access *access)
{
    unsigned levels = shows_levels() && geometry.levels > 1 ? geometry.levels : 0;
    bool is_first = true;
    step("bits", "In binary: ");
    list_begin("fields");
    for (unsigned level = 0; level < levels; level++)
        add_field("index", geometry.index_bits[level], index_at(level, access->page), &is_first);
    if (!levels)
        add_field("page", geometry.page_bits, access->page, &is_first);
    add_field("offset", geometry.offset_bits, access->offset, &is_first);
    list_end();

    step("split", "The page is %s / %s = %s, and the offset is the remainder, %s.",
         in_base(access->address), in_base(geometry.page_size), in_base(access->page),
         in_base(access->offset));
    for (unsigned level = 0; level < levels; level++)
        say("%s%s%s",
            level == 0           ? " The indexes are "
            : level + 1 < levels ? ", "
                                 : " and ",
            in_base(index_at(level, access->page)), level + 1 == levels ? "." : "");
}

static void say_tag_of(const struct tlb_entry *entry)
{
    say("%s%s", accesses.have_processes ? process_prefix(entry->page.process) : "",
        in_base(tlb_tag_of(&tlb, entry->page.number)));
}

static void list_set(const struct details *details)
{
    const char *holder = tlb.sets > 1 ? "That set" : "The TLB";
    if (details->set_count == 0)
        say("%s has no valid entry. ", holder);
    else
        say("%s holds the tag%s ", holder, plural(details->set_count));
    list_begin("entries");
    for (unsigned i = 0; i < details->set_count; i++) {
        const struct tlb_entry *entry = &details->set[i];
        say_tag_of(entry);
        say(i + 1 < details->set_count ? ", " : ". ");
        object_begin(NULL);
        if (accesses.have_processes)
            member_number("process", entry->page.process);
        member_number("tag", tlb_tag_of(&tlb, entry->page.number));
        member_number_or_null("frame", entry->frame != UNKNOWN_FRAME, entry->frame);
        object_end();
    }
    list_end();
}

static void explain_look_up(const struct access *access)
{
    if (access->details->flushed)
        step("tlb-flush", "The process has changed, so the TLB is flushed.");
    if (tlb.sets > 1)
        step("tlb-set", "The TLB set is %s mod %u = %s, and the tag is %s / %u = %s.",
             in_base(access->page), tlb.sets, in_base(tlb_set_of(&tlb, access->page)),
             in_base(access->page), tlb.sets, in_base(tlb_tag_of(&tlb, access->page)));
    step("tlb-look-up", "%s", "");
    if (tlb.ways <= LISTED_WAYS)
        list_set(access->details);
    say("This is a TLB %s", access->tlb_hit ? "hit" : "miss");
    if (access->tlb_hit && access->has_physical)
        say(", and the entry gives frame %s", in_base(access->frame));
    say(".");
    member_flag("hit", access->tlb_hit);
}

static void say_i386_flags(uint64_t contents, unsigned level)
{
    static const char *const names[] = {"P", "R/W", "U/S", "PWT", "PCD", "A", "D", "PS"};
    say(" (P");
    for (unsigned bit = 1; bit < COUNT_OF(names) - (level > 0); bit++)
        if (contents >> bit & 1)
            say(", %s", names[bit]);
    say(" set)");
}

static void explain_dump_entry(const struct entry_read *read, unsigned level)
{
    say("entry %s of the table in frame %s is at %s x %s + %s x %u = %s. It holds 0x%0*llx",
        in_base(read->index), in_both_bases(read->table), in_base(read->table),
        in_base(geometry.page_size), in_base(read->index), given.entry_bytes,
        in_base(read->address), 2 * (int)given.entry_bytes, U64(read->contents));
    if (given.entry_format == ENTRY_VALID_TOP)
        say(" = %u | %s", read->is_valid, in_binary(read->frame, 8 * given.entry_bytes - 1));
    else if (read->is_valid)
        say_i386_flags(read->contents, level);
    if (!read->is_valid)
        say(", which is not valid.");
    else if (read->is_large)
        say(", which maps a 4 MiB page that starts at frame %s.", in_base(read->frame));
    else
        say(", which is valid and gives frame %s.", in_both_bases(read->frame));
    member_number("address", read->address);
    member_number("contents", read->contents);
    member_number_or_null("frame", read->is_valid, read->frame);
}

static void say_last_entry(const struct access *access)
{
    if (access->fault)
        say(" is not valid.");
    else
        say(" is valid and gives frame %s.", in_base(access->frame));
    member_number_or_null("frame", !access->fault, access->frame);
}

static void explain_levels(const struct access *access)
{
    for (unsigned level = 0; level < access->details->read_count; level++) {
        const struct entry_read *read = &access->details->reads[level];
        step("entry", "Level %u: ", level + 1);
        member_number("level", level + 1);
        member_number("index", read->index);
        member_flag("valid", read->is_valid);
        if (given.dump) {
            explain_dump_entry(read, level);
        } else {
            say("entry %s", in_base(read->index));
            if (read->is_valid && level + 1 < geometry.levels)
                say(" is valid and leads to a table of level %u.", level + 2);
            else
                say_last_entry(access);
        }
        if (read->is_large)
            step("large-page", "The second index selects the frame within it: %s + %s = %s.",
                 in_base(read->frame), in_base(access->frame - read->frame),
                 in_base(access->frame));
    }
}

static void explain_plain_entry(const struct access *access)
{
    step("entry", "The page table's entry %s", in_base(access->page));
    member_number("level", 1);
    member_number("index", access->page);
    member_flag("valid", !access->fault);
    if (!access->details->is_listed)
        say(" is not listed, so it");
    say_last_entry(access);
}

static void explain_search(const struct access *access)
{
    step("search", "The inverted table has %s%s in ", process_prefix(access->process),
         in_base(access->page));
    if (access->fault)
        say("none of its entries.");
    else
        say("entry %s, and the entry's number is the frame.", in_base(access->frame));
    member_number_or_null("frame", !access->fault, access->frame);
}

static void explain_walk(const struct access *access)
{
    if (page_table.is_inverted)
        explain_search(access);
    else if (given.dump || (has_page_table() && shows_levels()))
        explain_levels(access);
    else if (has_page_table())
        explain_plain_entry(access);
    else if (access->fault)
        step("unmapped", "This page is not among the addresses in use.");
    else
        step("no-table", "No page table is given, so the frame is unknown.");

    if (access->fault) {
        step("fault", "This is a page fault.");
        if (access->has_physical)
            say(" The page gets the next free frame, which is %s.", in_base(access->frame));
    }
    if (tlb.size && (access->has_physical || !access->fault)) {
        step("tlb-fill", "The TLB gets an entry for this page");
        if (access->details->has_victim) {
            say(", in place of the %s one, which has the tag ",
                tlb.policy == TLB_LRU ? "least recently used" : "oldest");
            say_tag_of(&access->details->victim);
            member_number("replaced_page", access->details->victim.page.number);
        }
        say(".");
    }
}

static void explain_page(const struct access *access)
{
    explain_bits(access);
    if (tlb.size)
        explain_look_up(access);
    if (!access->tlb_hit)
        explain_walk(access);
    if (!access->has_physical)
        return;
    step("physical", "The physical address is %s x %s + %s = %s.", in_base(access->frame),
         in_base(geometry.page_size), in_base(access->offset), in_base(access->physical));
    if (access->has_value)
        step("value", "The byte there is 0x%02x.", access->value);
    else if (given.dump)
        step("value", "The dump does not have the byte there.");
}

static void explain_segment(const struct access *access)
{
    const struct segment *segment = segment_find(access->process);
    if (!segment || !segment->is_valid) {
        step("fault", "Segment %u is not %s, so this is a fault.", access->process,
             segment ? "valid" : "in the table");
        return;
    }
    step("segment", "Segment %u has the base %s and the length %s.", access->process,
         in_base(segment->base), in_base(segment->length));
    member_number("base", segment->base);
    member_number("length", segment->length);
    if (access->fault) {
        step("fault", "The offset %s is not less than %s, so this is a segmentation fault.",
             in_base(access->offset), in_base(segment->length));
        return;
    }
    step("limit", "The offset %s is less than %s, so it is inside the segment.",
         in_base(access->offset), in_base(segment->length));
    step("physical", "The physical address is %s + %s = %s.", in_base(segment->base),
         in_base(access->offset), in_base(access->physical));
}

static void write_members(const struct access *access)
{
    if (!has_segments())
        member_number("address", access->address);
    if (accesses.have_processes)
        member_number(has_segments() ? "segment" : "process", access->process);
    member_number_or_null("page", !has_segments(), access->page);
    member_number("offset", access->offset);
    list_begin("indexes");
    for (unsigned level = 0; !has_segments() && level < geometry.levels; level++)
        member_number(NULL, index_at(level, access->page));
    list_end();
    member_flag("fault", access->fault);
    member_number_or_null("frame", access->has_physical && !has_segments(), access->frame);
    member_number_or_null("physical", access->has_physical, access->physical);
    if (tlb.size) {
        member_flag("tlb_hit", access->tlb_hit);
        member_number("tlb_set", tlb_set_of(&tlb, access->page));
        member_number("tlb_tag", tlb_tag_of(&tlb, access->page));
    }
    if (given.dump)
        member_number_or_null("value", access->has_value, access->value);
    if (accesses_are_timed())
        member_number("access_ns", access->ns);
}

void explain_accesses(void)
{
    list_begin("translations");
    for_each_access(access)
    {
        object_begin(NULL);
        write_members(access);
        if (access->details) {
            steps_begin("steps", "Address %s", address_text(access));
            if (has_segments())
                explain_segment(access);
            else
                explain_page(access);
            if (accesses_are_timed())
                explain_time_of(access);
            steps_end();
        }
        object_end();
    }
    list_end();
}
