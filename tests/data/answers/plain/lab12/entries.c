/* Keeps the PTEs in step with the modelled TLB: a page has PTE_USER only while it has an entry. */
#include "mm/tlb/entries.h"
#include "lib/output.h"
#include "mm/reverse_map.h"

static const struct space *space_of_entry(const struct tlb_entry *entry)
{
    return &spaces[entry->page.process];
}

static uint32_t address_of_entry(const struct tlb_entry *entry)
{
    return (uint32_t)entry->page.number * PAGE_SIZE;
}

/* NULL if the process has exited, or has no page table for the address. */
static pte_t *pte_in_space(const struct space *space, uint32_t address)
{
    return space->directory ? find_pte(space->directory, address) : NULL;
}

void tlb_allow_access(const struct space *space, uint32_t address)
{
    *find_pte(space->directory, address) |= PTE_USER;
    flush_tlb_entry(space, address);
}

void tlb_forbid_access(const struct space *space, uint32_t address)
{
    pte_t *pte = pte_in_space(space, address);
    if (!pte)
        return;
    *pte &= ~PTE_USER;
    flush_tlb_entry(space, address);
}

const struct tlb_entry *tlb_find_entry(const struct space *space, uint32_t address)
{
    struct page_name page = tlb_tag_for(space, address);
    uint32_t set = tlb_set_of(&modelled_tlb, page.number);
    const struct tlb_entry *each = tlb_oldest(&modelled_tlb, set);
    for (; each; each = tlb_next_newer(&modelled_tlb, each))
        if (each->page.number == page.number && each->page.process == page.process)
            return each;
    return NULL;
}

pte_t *pte_of_entry(const struct tlb_entry *entry)
{
    pte_t *pte = pte_in_space(space_of_entry(entry), address_of_entry(entry));
    const struct frame *frame = pte ? pte_frame(*pte) : NULL;
    bool is_good = frame && frame_number(frame) == entry->frame && frame->state == FRAME_IN_USE;
    return is_good ? pte : NULL;
}

void tlb_drop_stale_entries(uint32_t set)
{
    const struct tlb_entry *next;
    for (const struct tlb_entry *each = tlb_oldest(&modelled_tlb, set); each; each = next) {
        next = tlb_next_newer(&modelled_tlb, each);
        if (!pte_of_entry(each))
            tlb_model_forget(each->page);
    }
}

void tlb_refill(const struct space *space, uint32_t address)
{
    struct page_name page = tlb_tag_for(space, address);
    tlb_drop_stale_entries(tlb_set_of(&modelled_tlb, page.number));
    if (!tlb_find_entry(space, address)) {
        const struct tlb_entry *victim = tlb_victim(&modelled_tlb, page);
        if (victim)
            tlb_forbid_access(space_of_entry(victim), address_of_entry(victim));
    }
    tlb_model_access(page, frame_number(pte_frame(*find_pte(space->directory, address))));
    tlb_allow_access(space, address);
}

/* The model does not flush if it already has this process as running, so empty the TLB here. */
void tlb_switch_process(const struct space *space)
{
    if (options.tlb_flush) {
        for (uint32_t place = 0; place < modelled_tlb.size; place++) {
            const struct tlb_entry *entry = tlb_entry_at(&modelled_tlb, place);
            if (entry)
                tlb_forbid_access(space_of_entry(entry), address_of_entry(entry));
        }
        tlb_remove_all(&modelled_tlb);
    }
    tlb_model_switch_to(space->number);
}

/* The loop may meet a moved entry again. Its R bit is clear by then, so it moves only once. */
void tlb_collect_hits(uint32_t set)
{
    const struct tlb_entry *next;
    for (const struct tlb_entry *each = tlb_oldest(&modelled_tlb, set); each; each = next) {
        next = tlb_next_newer(&modelled_tlb, each);
        pte_t *pte = pte_of_entry(each);
        if (!pte || !(*pte & PTE_ACCESSED))
            continue;
        *pte &= ~PTE_ACCESSED;
        keep_page_referenced(pte);
        flush_tlb_entry(space_of_entry(each), address_of_entry(each));
        tlb_look_up(&modelled_tlb, each->page);
    }
}
