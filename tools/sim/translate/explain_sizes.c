/* The working that needs no address: how one is split, and how large the tables and the TLB are. */
#include "tools/sim/translate/answers.h"
#include "tools/sim/translate/geometry.h"
#include "tools/sim/translate/numbers.h"
#include "tools/sim/translate/options.h"
#include "tools/sim/translate/page_table.h"
#include "tools/sim/translate/tlb_start.h"
#include "tools/sim/translate/working.h"

bool shows_levels(void)
{
    if (!geometry.has_indexes || geometry.levels == 0 || page_table.is_inverted)
        return false;
    bool has_plain_table = has_page_table() || given.tlb_preload || given.tlb_table;
    return !has_plain_table || option_given("levels") || option_given("entry-bytes") ||
           given.index_bits || given.mapped || given.dump || accesses_are_timed();
}

/* A problem about ratios has a geometry too, but only the default one. */
static bool is_only_about_time(void)
{
    return (given.tlb_hit || given.fault_rate || option_given("memory-ns")) && !accesses.count &&
           !options.address_bits && !options.pagesize && !option_given("entry-bytes") &&
           !given.index_bits && !given.mapped && !given.physical_bits && !tlb.size;
}

static void explain_indexes(void)
{
    if (geometry.levels == 1) {
        step("levels", "There is one level, so the whole page number is the index into one table.");
        return;
    }
    if (!given.index_bits) {
        unsigned each = geometry.bits_that_fill_a_page;
        uint32_t fitting = geometry.page_size / given.entry_bytes;
        step("entries", "A page holds %u / %u = %u entries", geometry.page_size, given.entry_bytes,
             fitting);
        say(fitting == 1u << each ? ", which is 2^%u" : ", of which a table can use 2^%u", each);
        say(". So a table that fills a page has an index of %u bit%s.", each, plural(each));
    }
    step("levels", "The %u levels divide the page number as %u = ", geometry.levels,
         geometry.page_bits);
    for (unsigned level = 0; level < geometry.levels; level++)
        say(level ? " + %u" : "%u", geometry.index_bits[level]);
    say(" bits, top level first.");
}

static void explain_split(void)
{
    step("offset", "A page has %u = 2^%u bytes, so the offset has %u bit%s.", geometry.page_size,
         geometry.offset_bits, geometry.offset_bits, plural(geometry.offset_bits));
    step("page", "The page number has the other %u - %u = %u bit%s, so there are 2^%u = %s pages.",
         geometry.address_bits, geometry.offset_bits, geometry.page_bits,
         plural(geometry.page_bits), geometry.page_bits,
         big_text(big_shifted(big_number(1), geometry.page_bits)));
    if (given.physical_bits)
        step("frame", "A frame number has %u - %u = %u bit%s.", given.physical_bits,
             geometry.offset_bits, frame_bits(), plural(frame_bits()));
    if (shows_levels())
        explain_indexes();
}

static struct big bytes_of(uint64_t tables, unsigned index_bits)
{
    return big_product(big_shifted(big_number(tables), index_bits), given.entry_bytes);
}

static struct big bytes_at(unsigned level)
{
    return bytes_of(geometry.tables[level], geometry.index_bits[level]);
}

static struct big table_bytes(void)
{
    if (page_table.is_inverted)
        return given.physical_bits ? bytes_of(1, frame_bits())
                                   : bytes_of(page_table.frame_count, 0);
    struct big total = big_number(0);
    for (unsigned level = 0; level < geometry.levels; level++)
        total = big_sum(total, bytes_at(level));
    return total;
}

static void explain_level(unsigned level)
{
    uint64_t tables = geometry.tables[level];
    unsigned bits = geometry.index_bits[level];
    step("level-size", "Level %u: ", level + 1);
    if (given.mapped && level > 0)
        say("a table covers 2^%u bytes of addresses, so the addresses in use need %llu. ",
            bits + bits_below(level) + geometry.offset_bits, U64(tables));
    say("%llu table%s x 2^%u entries x %u byte%s = %s.", U64(tables), plural(tables), bits,
        given.entry_bytes, plural(given.entry_bytes), in_bytes(bytes_at(level)));
    member_number("level", level + 1);
    member_number("tables", tables);
    member_raw("bytes", big_text(bytes_at(level)));
}

static void explain_tables(void)
{
    for (unsigned level = 0; level < geometry.levels; level++)
        explain_level(level);
    if (geometry.levels == 1)
        return;
    step("size", given.mapped ? "These tables take " : "If every table exists, they take ");
    for (unsigned level = 0; level < geometry.levels; level++)
        say(level ? " + %s" : "%s", big_text(bytes_at(level)));
    say(" = %s.", in_bytes(table_bytes()));
    step("flat-size", "One flat table would take 2^%u x %u = %s.", geometry.page_bits,
         given.entry_bytes, in_bytes(bytes_of(1, geometry.page_bits)));
}

static void explain_inverted_table(void)
{
    step("inverted-size", "An inverted table has an entry for each frame, and takes ");
    if (given.physical_bits)
        say("2^%u x %u = %s.", frame_bits(), given.entry_bytes,
            in_bytes(bytes_of(1, frame_bits())));
    else
        say("%llu x %u = %s.", U64(page_table.frame_count), given.entry_bytes,
            in_bytes(table_bytes()));
}

static bool sets_are_bits(void)
{
    return !(tlb.sets & (tlb.sets - 1));
}

static unsigned tlb_tag_bits(void)
{
    return width_of(tlb_tag_of(&tlb, low_bits(UINT64_MAX, geometry.page_bits)));
}

static uint64_t tlb_reach(void)
{
    return (uint64_t)tlb.size * geometry.page_size;
}

static void explain_tlb(void)
{
    unsigned set_bits = width_of(tlb.sets - 1);
    if (tlb.sets == 1)
        step("tlb-shape",
             "The TLB is fully associative, so a tag is the whole page number: %u bits.",
             tlb_tag_bits());
    else if (sets_are_bits())
        step("tlb-shape",
             "The TLB has %u / %u = %u sets. The low %u bit%s of the page number select%s the set, "
             "and the tag has the other %u - %u = %u.",
             tlb.size, tlb.ways, tlb.sets, set_bits, plural(set_bits), set_bits == 1 ? "s" : "",
             geometry.page_bits, set_bits, tlb_tag_bits());
    else
        step("tlb-shape",
             "The TLB has %u / %u = %u sets. The page number divided by %u is the tag, which needs "
             "%u bits, and the remainder is the set.",
             tlb.size, tlb.ways, tlb.sets, tlb.sets, tlb_tag_bits());
    step("tlb-reach", "The TLB's reach is %u x %u = %s.", tlb.size, geometry.page_size,
         in_bytes(big_number(tlb_reach())));
}

static void give_answers(void)
{
    /* The result line leaves out what the working does not explain. */
    answers_are_printed = !is_only_about_time();
    answer_number("offset_bits", geometry.offset_bits);
    answers_are_printed &= shows_levels();
    if (geometry.has_indexes) {
        char widths[3 * MAX_LEVELS + 1] = "";
        for (size_t level = 0, length = 0; level < geometry.levels; level++)
            length += format(widths + length, sizeof widths - length, level ? ",%u" : "%u",
                             geometry.index_bits[level]);
        answer_list("index_bits", widths);
        answers_are_printed |= page_table.is_inverted;
        answer("table_bytes", big_text(table_bytes()));
    }
    answers_are_printed = true;
    if (given.physical_bits) {
        answer_number("frame_bits", frame_bits());
        answer("inverted_bytes", big_text(bytes_of(1, frame_bits())));
    }
    if (!tlb.size)
        return;
    if (sets_are_bits())
        answer_number("tlb_set_bits", width_of(tlb.sets - 1));
    else
        member_raw("tlb_set_bits", "null");
    answer_number("tlb_tag_bits", tlb_tag_bits());
    answer_number("tlb_reach", tlb_reach());
}

void explain_sizes(void)
{
    give_answers();
    if (is_only_about_time())
        return;
    steps_begin("geometry_steps", "An address of %u bits", geometry.address_bits);
    explain_split();
    if (shows_levels())
        explain_tables();
    if (page_table.is_inverted || given.physical_bits)
        explain_inverted_table();
    if (tlb.size)
        explain_tlb();
    steps_end();
}
