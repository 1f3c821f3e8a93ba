/* Keeps the PTEs in step with the modelled TLB: a page has PTE_USER only while it has an entry. */
#include "mm/tlb/entries.h"
#include "lib/output.h"
#include "mm/reverse_map.h"

/* Goes through the occupied places of a set, from the last to the first. */
#define for_each_backwards(each, set)                                                              \
    for (uint32_t way = modelled_tlb.ways; way-- > 0;)                                             \
        for (const struct tlb_entry *each = entry_in(set, way); each; each = NULL)

static const struct tlb_entry *entry_in(uint32_t set, uint32_t way)
{
    return tlb_entry_at(&modelled_tlb, set * modelled_tlb.ways + way);
}

static uint32_t last_byte_of(struct page_name page)
{
    return (uint32_t)page.number * PAGE_SIZE + (PAGE_SIZE - 1);
}

static pte_t *pte_or_null(const struct space *space, uint32_t address)
{
    return space->directory ? find_pte(space->directory, address) : NULL;
}

/* Touches neither the PTE nor the CPU's own TLB if the bit is right already. */
static void make_user_bit(const struct space *space, uint32_t address, pte_t wanted)
{
    pte_t *pte = pte_or_null(space, address);
    if (!pte || (*pte & PTE_USER) == wanted)
        return;
    flush_tlb_entry(space, address);
    *pte ^= PTE_USER;
    if (*pte & PTE_PRESENT)
        flush_tlb_entry(space, address);
}

void tlb_allow_access(const struct space *space, uint32_t address)
{
    make_user_bit(space, address, PTE_USER);
}

void tlb_forbid_access(const struct space *space, uint32_t address)
{
    make_user_bit(space, address, 0);
}

const struct tlb_entry *tlb_find_entry(const struct space *space, uint32_t address)
{
    struct page_name page = tlb_tag_for(space, address);
    uint32_t set = tlb_set_of(&modelled_tlb, page.number);
    for_each_backwards(each, set) if (each->page.process == page.process &&
                                      each->page.number == page.number) return each;
    return NULL;
}

pte_t *pte_of_entry(const struct tlb_entry *entry)
{
    if (entry->frame >= frame_count || frames[entry->frame].state != FRAME_IN_USE)
        return NULL;
    pte_t *pte = pte_or_null(&spaces[entry->page.process], last_byte_of(entry->page));
    return pte && pte_frame(*pte) == &frames[entry->frame] ? pte : NULL;
}

static void drop_at_most(uint32_t set, uint32_t count)
{
    for_each_backwards(each, set)
    {
        if (pte_of_entry(each))
            continue;
        tlb_model_forget(each->page);
        if (--count == 0)
            return;
    }
}

void tlb_drop_stale_entries(uint32_t set)
{
    drop_at_most(set, modelled_tlb.ways);
}

/* Allows first, frees at most one place, and forbids the victim last. */
void tlb_refill(const struct space *space, uint32_t address)
{
    struct page_name page = tlb_tag_for(space, address);
    tlb_allow_access(space, address);

    const struct tlb_entry *own = tlb_look_up(&modelled_tlb, page);
    if (own && pte_of_entry(own))
        return;
    if (own)
        tlb_model_forget(page);
    else if (tlb_victim(&modelled_tlb, page))
        drop_at_most(tlb_set_of(&modelled_tlb, page.number), 1);

    const struct tlb_entry *victim = tlb_victim(&modelled_tlb, page);
    struct page_name loser = victim ? victim->page : page;
    tlb_model_access(page, frame_number(pte_frame(*pte_or_null(space, address))));
    if (victim)
        tlb_forbid_access(&spaces[loser.process], last_byte_of(loser));
}

/* Empties the TLB by hand, or else only tidies it. The model hears of the switch last. */
void tlb_switch_process(const struct space *space)
{
    for (uint32_t set = modelled_tlb.sets; set-- > 0;) {
        if (!options.tlb_flush) {
            tlb_drop_stale_entries(set);
            continue;
        }
        for_each_backwards(each, set)
        {
            struct page_name page = each->page;
            tlb_model_forget(page);
            tlb_forbid_access(&spaces[page.process], last_byte_of(page));
        }
    }
    tlb_model_switch_to(space->number);
}

/* One pass removes and reinserts the used entries. A second pass clears their R bits. */
void tlb_collect_hits(uint32_t set)
{
    tlb_drop_stale_entries(set);
    uint32_t left = 0;
    for_each_backwards(each, set) left += (*pte_of_entry(each) & PTE_ACCESSED) != 0;

    for (const struct tlb_entry *next = tlb_oldest(&modelled_tlb, set); left > 0;) {
        struct tlb_entry copy = *next;
        next = tlb_next_newer(&modelled_tlb, next);
        if (*pte_of_entry(&copy) & PTE_ACCESSED) {
            tlb_remove(&modelled_tlb, copy.page);
            tlb_insert(&modelled_tlb, copy.page, copy.frame);
            left--;
        }
    }

    for_each_backwards(each, set)
    {
        pte_t *pte = pte_of_entry(each);
        if (*pte & PTE_ACCESSED) {
            *pte -= PTE_ACCESSED;
            keep_page_referenced(pte);
            flush_tlb_entry(&spaces[each->page.process], last_byte_of(each->page));
        }
    }
}
