/* Works out the TLB's shape, and puts the first entries in it, oldest first. */
#include "tools/sim/translate/tlb_start.h"
#include "lib/notice.h"
#include "lib/output.h"
#include "tools/sim/translate/geometry.h"
#include "tools/sim/translate/numbers.h"
#include "tools/sim/translate/options.h"
#include "tools/sim/translate/page_table.h"

struct tlb tlb;

static void make_tlb(uint32_t size, uint32_t ways)
{
    tlb_init(&tlb, size, ways, options.tlb_policy);
    if (width_of(tlb.sets - 1) > geometry.page_bits)
        bad_input("the TLB has %u sets, which is more than the %llu pages of the address space: "
                  "check tlb=, tlb-ways= and address-bits=",
                  tlb.sets, U64(1) << geometry.page_bits);
    if (tlb.sets & (tlb.sets - 1))
        notice("the TLB has %u sets, which is not a power of two, so no group of bits selects the "
               "set; it is the remainder of a division",
               tlb.sets);
}

/* A book may name each set only in its first row. */
static void repeat_sets(struct source *source)
{
    const struct cell *set = NULL;
    for_each_entry(entry, source) set = entry->cells[SET] =
        entry->cells[SET] ? entry->cells[SET] : set;
}

/* Without tlb=, the entries that are listed are the whole TLB. */
static void make_tlb_to_fit(struct source *source)
{
    uint32_t size = source->table.count, ways = options.tlb_ways;
    if (!ways && source->table.has[SET]) {
        uint64_t first_set = number_in(source, source->table.entries, SET);
        for_each_entry(entry, source) ways += number_in(source, entry, SET) == first_set;
    }
    if (ways && size % ways != 0)
        bad_input("the %u entries of %.*s do not fill sets of %u: give the TLB's size with tlb=N "
                  "and tlb-ways=N",
                  size, 300, source->name, ways);
    make_tlb(size, ways);
    notice("without tlb=, the entries that are listed are the whole TLB, as with tlb=%u "
           "tlb-ways=%u",
           tlb.size, tlb.ways);
}

/* Of an entry that names its set, or else of its page. */
static uint32_t read_set(struct source *source, const struct entry *entry)
{
    if (!source->table.has[SET])
        return 0;
    uint64_t set = number_in(source, entry, SET);
    if (set >= tlb.sets)
        refuse_entry(source, entry,
                     "there is no set %s, because tlb=%u with tlb-ways=%u has %u set%s, numbered "
                     "from 0",
                     in_both_bases(set), tlb.size, tlb.ways, tlb.sets, plural(tlb.sets));
    return (uint32_t)set;
}

static uint64_t read_page(struct source *source, const struct entry *entry)
{
    const bool *has = source->table.has;
    uint32_t set = read_set(source, entry);
    uint64_t page = has[PAGE] ? number_in(source, entry, PAGE) : 0;
    uint64_t tag = has[TAG] ? number_in(source, entry, TAG) : 0;
    if (!has[PAGE] &&
        (__builtin_mul_overflow(tag, tlb.sets, &page) || __builtin_add_overflow(page, set, &page) ||
         width_of(page) > geometry.page_bits))
        refuse_entry(source, entry,
                     "tag %s is too wide for a page number of %u bits and %u set%s: check "
                     "address-bits=, pagesize= and tlb-ways=",
                     in_both_bases(tag), geometry.page_bits, tlb.sets, plural(tlb.sets));
    if ((has[SET] && tlb_set_of(&tlb, page) != set) || (has[TAG] && tlb_tag_of(&tlb, page) != tag))
        refuse_entry(source, entry, "page %s belongs in set %u with tag %s, and the row disagrees",
                     in_both_bases(page), tlb_set_of(&tlb, page),
                     in_both_bases(tlb_tag_of(&tlb, page)));
    return checked_page(source, entry, page);
}

static void doubt_stale(struct page_name page, uint64_t frame)
{
    const struct mapping *mapping = page_table_find(page);
    if (mapping && (!mapping->is_valid || mapping->frame != frame))
        notice(
            "the TLB gives frame %s to page %s, but the page table %s; a hit uses the TLB's frame",
            in_both_bases(frame), in_both_bases(page.number),
            mapping->is_valid ? "gives it another" : "marks that page invalid");
}

static void load_entry(struct source *source, const struct entry *entry, uint32_t *listed_in_set)
{
    bool is_used = is_valid(source, entry, FRAME);
    if (!is_used && !source->table.has[PRESENT] && !entry->cells[FRAME] &&
        !(is_blank(entry, PAGE) && is_blank(entry, TAG)))
        refuse_entry(source, entry, "the frame is missing; write - if the entry is not valid");
    if (!is_used && !source->table.has[SET])
        return;
    uint64_t number = is_used ? read_page(source, entry) : 0;
    uint32_t set = is_used ? tlb_set_of(&tlb, number) : read_set(source, entry);
    if (++listed_in_set[set] > tlb.ways)
        refuse_entry(source, entry,
                     "this is entry %u of set %u, but a set has room for only %u: check tlb= and "
                     "tlb-ways=",
                     listed_in_set[set], set, tlb.ways);
    if (!is_used)
        return;
    struct page_name page = {number, process_in(source, entry)};
    uint64_t frame = checked_frame(source, entry, number_in(source, entry, FRAME));
    if (tlb_look_up(&tlb, page))
        refuse_entry(source, entry, "page %s is in the TLB twice", in_both_bases(number));
    doubt_stale(page, frame);
    tlb_insert(&tlb, page, frame);
}

void tlb_start(bool has_processes)
{
    if (!given.tlb_preload && !given.tlb_table) {
        if (options.tlb)
            make_tlb(options.tlb, options.tlb_ways);
        return;
    }
    struct source source = given.tlb_table ? source_from_file(given.tlb_table, TLB_TABLE)
                                           : source_from_list("tlb-preload=", given.tlb_preload,
                                                              PAGE, FRAME, "PAGE:FRAME");
    const bool *has = source.table.has;
    require_column(&source, FRAME, "Frame or PPN");
    require_column(&source, has[PAGE] ? PAGE : TAG, "Tag or Page");
    if (has[PROCESS] != has_processes)
        bad_input(
            "the TLB's entries and the addresses must both name a process, or neither; a typed "
            "entry is then PROCESS:PAGE:FRAME");

    /* In a fully associative TLB, a column named Index only numbers the entries. */
    if (!has[PAGE] && (!options.tlb || (options.tlb_ways && options.tlb_ways < options.tlb)))
        use_column_as(&source, INDEX, SET);
    repeat_sets(&source);
    if (options.tlb)
        make_tlb(options.tlb, options.tlb_ways);
    else
        make_tlb_to_fit(&source);
    if (tlb.sets > 1 && !has[PAGE])
        require_column(&source, SET, "Set, and a tag does not say which set it is in");
    else if (has[INDEX] && !has[PAGE] && !has[SET] && !options.tlb_ways)
        notice("the TLB is taken as fully associative; give tlb-ways=N if its Index column is the "
               "set");

    uint32_t *listed_in_set = allocate(tlb.sets, sizeof *listed_in_set);
    for_each_entry(entry, &source) load_entry(&source, entry, listed_in_set);
}
