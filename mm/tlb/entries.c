/* Keeps the PTEs in step with the modelled TLB: a page has PTE_USER only while it has an entry. */
#include "mm/tlb/entries.h"
#include "mm/reverse_map.h"

static pte_t *pte_if_any(const struct space *space, uint32_t address)
{
    return space->directory ? find_pte(space->directory, address) : NULL;
}

static uint32_t address_of(const struct tlb_entry *entry)
{
    return (uint32_t)entry->page.number * PAGE_SIZE;
}

static void forbid_entry(const struct tlb_entry *entry)
{
    if (entry)
        tlb_forbid_access(&spaces[entry->page.process], address_of(entry));
}

void tlb_allow_access(const struct space *space, uint32_t address)
{
    *find_pte(space->directory, address) |= PTE_USER;
    flush_tlb_entry(space, address);
}

void tlb_forbid_access(const struct space *space, uint32_t address)
{
    pte_t *pte = pte_if_any(space, address);
    if (pte && (*pte & PTE_USER)) {
        *pte &= ~PTE_USER;
        flush_tlb_entry(space, address);
    }
}

const struct tlb_entry *tlb_find_entry(const struct space *space, uint32_t address)
{
    struct page_name page = tlb_tag_for(space, address);
    uint32_t first = tlb_set_of(&modelled_tlb, page.number) * modelled_tlb.ways;
    for (uint32_t way = 0; way < modelled_tlb.ways; way++) {
        const struct tlb_entry *entry = tlb_entry_at(&modelled_tlb, first + way);
        if (entry && entry->page.number == page.number && entry->page.process == page.process)
            return entry;
    }
    return NULL;
}

pte_t *pte_of_entry(const struct tlb_entry *entry)
{
    pte_t *pte = pte_if_any(&spaces[entry->page.process], address_of(entry));
    const struct frame *frame = pte ? pte_frame(*pte) : NULL;
    bool is_resident = frame && frame->state == FRAME_IN_USE;
    return is_resident && frame_number(frame) == entry->frame ? pte : NULL;
}

void tlb_drop_stale_entries(uint32_t set)
{
    for (uint32_t way = 0; way < modelled_tlb.ways; way++) {
        const struct tlb_entry *entry = tlb_entry_at(&modelled_tlb, set * modelled_tlb.ways + way);
        if (entry && !pte_of_entry(entry))
            tlb_model_forget(entry->page);
    }
}

void tlb_refill(const struct space *space, uint32_t address)
{
    struct page_name page = tlb_tag_for(space, address);
    const struct tlb_entry *entry = tlb_find_entry(space, address);
    if (entry && !pte_of_entry(entry)) {
        tlb_model_forget(page); /* the page has a new frame, as after copy-on-write */
    } else if (!entry && tlb_victim(&modelled_tlb, page)) {
        tlb_drop_stale_entries(tlb_set_of(&modelled_tlb, page.number));
        forbid_entry(tlb_victim(&modelled_tlb, page));
    }
    tlb_model_access(page, frame_number(pte_frame(*find_pte(space->directory, address))));
    tlb_allow_access(space, address);
}

void tlb_switch_process(const struct space *space)
{
    if (options.tlb_flush)
        for (uint32_t place = 0; place < modelled_tlb.size; place++)
            forbid_entry(tlb_entry_at(&modelled_tlb, place));
    tlb_model_switch_to(space->number);
}

void tlb_collect_hits(uint32_t set)
{
    const struct tlb_entry *next = tlb_oldest(&modelled_tlb, set);
    for (uint32_t seen = 0; next && seen < modelled_tlb.ways; seen++) {
        const struct tlb_entry *entry = next;
        next = tlb_next_newer(&modelled_tlb, entry);
        pte_t *pte = pte_of_entry(entry);
        if (pte && clear_pte_bit(&spaces[entry->page.process], address_of(entry), PTE_ACCESSED)) {
            keep_page_referenced(pte);
            tlb_look_up(&modelled_tlb, entry->page);
        }
    }
}
