/* Counts the misses of a run in the TLB of lib/tlb.c, and remembers its first steps. */
#include "mm/observe/tlb_model.h"
#include "lib/notice.h"
#include "mm/observe/history.h"
#include "mm/observe/result.h"

struct tlb modelled_tlb;

static uint64_t accesses, misses;
static uint32_t running;

static bool *hits;
static struct held {
    struct page_name page;
    bool is_valid;
} * contents; /* all the entries, after each reference */

void tlb_model_start(void)
{
    bool is_shown = list_has_name(options.show, "tlb");
    if (!options.tlb) {
        bool is_described = option_given("tlb-ways") || option_given("tlb-policy") ||
                            option_given("tlb-flush") || option_given("tlb-ns");
        if (is_described && !option_given("tlb"))
            bad_input("tlb-ways=, tlb-policy=, tlb-flush= and tlb-ns= describe a TLB: give its "
                      "size with tlb=N");
        return;
    }
    if (is_shown && options.tlb > MOST_SHOWN_ENTRIES)
        bad_input("show=tlb has a row for each entry, so it takes at most tlb=%u",
                  MOST_SHOWN_ENTRIES);
    if (options.tlb_flush && is_replay() && !workload.has_processes)
        notice("tlb-flush=on changes nothing here, because the string names no processes");
    tlb_init(&modelled_tlb, options.tlb, options.tlb_ways, options.tlb_policy);
    hits = allocate(TABLE_ACCESSES, sizeof *hits);
    if (is_shown)
        contents = allocate((size_t)TABLE_ACCESSES * options.tlb, sizeof *contents);
}

static void remember_contents(uint64_t reference)
{
    if (!contents || reference >= TABLE_ACCESSES)
        return;
    for (uint32_t place = 0; place < modelled_tlb.size; place++) {
        const struct tlb_entry *entry = tlb_entry_at(&modelled_tlb, place);
        contents[reference * modelled_tlb.size + place] =
            entry ? (struct held){entry->page, true} : (struct held){0};
    }
}

bool tlb_model_switch_to(uint32_t process)
{
    bool flushes = options.tlb_flush && process != running;
    if (flushes)
        tlb_remove_all(&modelled_tlb);
    running = process;
    return flushes;
}

bool tlb_model_access(struct page_name page, uint32_t frame)
{
    tlb_model_switch_to(page.process);
    bool hit = tlb_look_up(&modelled_tlb, page);
    if (!hit) {
        misses++;
        tlb_insert(&modelled_tlb, page, frame);
    }
    if (accesses < TABLE_ACCESSES)
        hits[accesses] = hit;
    remember_contents(accesses++);
    return hit;
}

void tlb_model_forget(struct page_name page)
{
    tlb_remove(&modelled_tlb, page);

    /* A tick may release pages after a reference. The table shows that in the same column. */
    if (accesses > 0 && accesses == counts.refs && !options.marked_ticks)
        remember_contents(accesses - 1);
}

void tlb_model_report(void)
{
    uint64_t hit_count = counts.refs - MIN(misses, counts.refs);
    if (time_is_references())
        field_number("tlb_hits", hit_count);
    field_number("tlb_misses", misses);
    if (time_is_references())
        field_ratio("tlb_hit_ratio", hit_count, counts.refs, 4);
}

bool tlb_model_was_hit(uint32_t reference)
{
    return reference < TABLE_ACCESSES && hits[reference];
}

const struct page_name *tlb_model_held(uint32_t reference, uint32_t place)
{
    if (reference >= TABLE_ACCESSES)
        return NULL;
    const struct held *held = &contents[reference * modelled_tlb.size + place];
    return held->is_valid ? &held->page : NULL;
}
