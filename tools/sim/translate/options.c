/* The rows of translate's own options, and the combinations that it refuses. */
#include "tools/sim/translate/options.h"
#include "lib/output.h"
#include "lib/string.h"
#include "tools/sim/translate/translate.h"
#include "tools/sim/words.h"

struct translate_options given = {.entry_bytes = 4};

#define NUMBER(field, low, high) .number = &given.field, .least = (low), .most = (high)
#define TEXT(field)              .text = &given.field

static struct option table[] = {
    {"entry-bytes", FOR_TRANSLATE, "the size of a page-table entry", NUMBER(entry_bytes, 1, 1024),
     .unit = UNIT_BYTES},
    {"index-bits", FOR_TRANSLATE,
     "the width of each level's index, top level first, as in 10,10 (default: a table fills a "
     "page)",
     TEXT(index_bits)},
    {"physical-bits", FOR_TRANSLATE,
     "the width of a physical address, for the size of an inverted table",
     NUMBER(physical_bits, 1, 64)},
    {"mapped", FOR_TRANSLATE,
     "count only the tables that these addresses need, as in 0..0x1fff,0x400000", TEXT(mapped)},
    {"map", FOR_TRANSLATE, "the valid pages and their frames, as in 0:4,1:7", TEXT(map)},
    {"page-table", FOR_TRANSLATE, "a file with the page table, as a book prints it",
     TEXT(page_table)},
    {"free-frames", FOR_TRANSLATE, "page faults take these frames in order, as in 13,14",
     TEXT(free_frames)},
    {"segments", FOR_TRANSLATE, "the base and length of each segment, as in 219:600,2300:14",
     TEXT(segments)},
    {"segment-table", FOR_TRANSLATE, "a file with the segment table, as a book prints it",
     TEXT(segment_table)},
    {"dump", FOR_TRANSLATE, "a file with physical memory, as raw bytes or as OSTEP prints it",
     TEXT(dump)},
    {"root", FOR_TRANSLATE, "the frame that holds the dump's top table (default: its PDBR line)",
     NUMBER(root, 0, UINT32_MAX)},
    {"entry-format", FOR_TRANSLATE,
     "the layout of an entry in the dump (default: valid-top for OSTEP's homework)",
     .number = &given.entry_format, .choices = "i386|valid-top"},
    {"tlb-preload", FOR_TRANSLATE, "the TLB's pages and frames, oldest first, as in 11:12,7:4",
     TEXT(tlb_preload)},
    {"tlb-table", FOR_TRANSLATE, "a file with the TLB's entries, as a book prints them",
     TEXT(tlb_table)},
    {"tlb-hit", FOR_TRANSLATE, "the share of accesses that hit in the TLB, as in 0.8 or 80%",
     TEXT(tlb_hit)},
    {"fault-rate", FOR_TRANSLATE, "the share of accesses that fault, as in 0.001 or 1/1000",
     TEXT(fault_rate)},
};

void translate_options_init(void)
{
    for (size_t i = 0; i < COUNT_OF(table); i++)
        option_register(&table[i]);
}

/* The first option of the list that was given, other than `except`; or NULL. */
static const char *first_given(const char *list, const char *except)
{
    for (const struct option *option = all_options; option; option = option->next)
        if (option->given && list_has_name(list, option->name) && option->name != except)
            return option->name;
    return NULL;
}

static void refuse_together(const char *these, const char *those, const char *why)
{
    const char *one = first_given(these, NULL), *other = first_given(those, one);
    if (one && other)
        bad_input("%s= does not go with %s=: %s", one, other, why);
}

static void require_with(const char *these, const char *needed, const char *advice)
{
    if (first_given(these, NULL) && !first_given(needed, NULL))
        bad_input("%s= %s", first_given(these, NULL), advice);
}

static void refuse_shared_input(void)
{
    const char *paths[] = {options.trace, given.page_table, given.segment_table, given.tlb_table,
                           given.dump};
    unsigned readers = 0;
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        readers += paths[i] && strcmp(paths[i], "-") == 0;
    if (readers > 1)
        bad_input("only one option can read standard input: save the other text in a file");
}

void translate_options_read(char **words)
{
    for (char **word = joined_words(words); *word; word++)
        option_parse(*word, FOR_TRANSLATE);

    static const char tables[] = "map page-table segments segment-table dump";
    refuse_together(tables, tables, "give the table in only one way");
    refuse_together("refs", "trace", "give the addresses in only one way");
    refuse_together("tlb-preload", "tlb-table", "give the TLB's entries in only one way");
    refuse_together("segments segment-table",
                    "pagesize index-bits entry-bytes mapped free-frames tlb tlb-ways tlb-preload "
                    "tlb-table fault-ns",
                    "a segment here is one piece of memory, and has no pages");
    refuse_together("dump", "free-frames", "translate does not change the tables in a dump");
    require_with("root entry-format", "dump", "describes a dump of memory: name it with dump=FILE");
    require_with("tlb-ways tlb-policy tlb-flush", "tlb tlb-preload tlb-table",
                 "describes a TLB: give its size with tlb=N");
    require_with("tlb-ns", "tlb tlb-preload tlb-table tlb-hit",
                 "describes a TLB: give its hit ratio with tlb-hit=, or its size with tlb=N");
    require_with("fault-rate", "fault-ns", "needs the time of a fault, as in fault-ns=8ms");
    refuse_shared_input();
}
