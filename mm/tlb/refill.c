/* A TLB that the kernel refills. A PTE has PTE_USER only while the modelled TLB has its page, so a
 * program traps at each miss. The page stays present, so the rest of mm/ notices nothing.
 *
 * That gives FIFO exactly. LRU also needs the order of the hits. So only the newer entries of each
 * set keep PTE_USER, and at each trap their R bits tell which of them have been used. A hit on an
 * older entry traps, and is seen directly. */
#include "mm/observe/kernel_counts.h"
#include "mm/pinning/pins.h"
#include "mm/reverse_map.h"
#include "mm/tlb/misses.h"

#define MOST_PAGES 8 /* of one instruction */

/* The code, the source and the target of one instruction can each lie across two pages. Those two
 * pages are neighbours, so they are in different sets of the TLB unless it has only one. */
static uint32_t entries_for_one_instruction(void)
{
    return modelled_tlb.sets > 1 ? 3 : 6;
}

static uint32_t address_of(const struct tlb_entry *entry)
{
    return (uint32_t)entry->page.number * PAGE_SIZE;
}

static void forbid_access(const struct space *space, uint32_t address)
{
    pte_t *pte = space->directory ? find_pte(space->directory, address) : NULL;
    if (pte && (*pte & PTE_USER)) {
        *pte &= ~PTE_USER;
        flush_tlb_entry(space, address);
    }
}

static void forbid_entry(const struct tlb_entry *entry)
{
    if (entry)
        forbid_access(&spaces[entry->page.process], address_of(entry));
}

/* Under tlb-flush=on, only one process has entries. So the next one traps as soon as it runs. */
static void notice_switch(const struct space *space)
{
    static const struct space *last;
    if (options.tlb_flush && space != last)
        for (uint32_t place = 0; place < modelled_tlb.size; place++)
            forbid_entry(tlb_entry_at(&modelled_tlb, place));
    tlb_model_switch_to(space->number);
    last = space;
}

/* Moves each entry that has been used since the set's last trap to the new end of the set. */
static void collect_hits(uint32_t set)
{
    const struct tlb_entry *next = tlb_oldest(&modelled_tlb, set);
    for (uint32_t seen = 0; next && seen < modelled_tlb.ways; seen++) {
        const struct tlb_entry *entry = next;
        next = tlb_next_newer(&modelled_tlb, entry);
        pte_t *pte = pte_of_entry(entry);
        if (pte && clear_pte_bit(&spaces[entry->page.process], address_of(entry), PTE_ACCESSED)) {
            pte_frame(*pte)->referenced = true; /* the replacement policy must still see it */
            *pte |= options.load_control ? PTE_USED : 0;
            tlb_look_up(&modelled_tlb, entry->page);
        }
    }
}

static void forbid_older_entries(uint32_t set)
{
    uint32_t count = 0, newer = MAX(modelled_tlb.ways / 2, entries_for_one_instruction());
    const struct tlb_entry *oldest = tlb_oldest(&modelled_tlb, set);
    for (const struct tlb_entry *each = oldest; each; each = tlb_next_newer(&modelled_tlb, each))
        count++;
    for (; count > newer; count--, oldest = tlb_next_newer(&modelled_tlb, oldest))
        forbid_entry(oldest);
}

static void refill(const struct space *space, uint32_t address, const pte_t *pte)
{
    struct page_name page = tlb_tag_for(space, address);
    uint32_t set = tlb_set_of(&modelled_tlb, page.number);
    notice_switch(space);
    if (options.tlb_policy == TLB_LRU)
        collect_hits(set);
    forbid_entry(tlb_victim(&modelled_tlb, page)); /* if it stays after all, a hit on it traps */
    tlb_access_page(space, address, pte_frame(*pte));
    if (options.tlb_policy == TLB_LRU)
        forbid_older_entries(set);
}

/* A set may be too small for all the pages of one instruction, which could then never finish. So
 * such a TLB only watches. As in an exact run, the program may use just its code's page and the
 * pages of the instruction that trapped last, and each trap looks all of them up. */
static void follow_instruction(const struct fault *fault, uint32_t address, const pte_t *pte)
{
    static const struct space *space = spaces;
    static struct instruction instruction;
    static uint32_t pages[MOST_PAGES], count;

    bool is_same = is_same_instruction(&instruction, fault->trap) && count < MOST_PAGES;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        bool is_needed = is_same || pages[i] == page_down(fault->trap->eip);
        if (is_needed && space == fault->space && pages[i] != address)
            pages[kept++] = pages[i];
        else
            forbid_access(space, pages[i]);
    }
    space = fault->space;
    pages[kept] = address;
    count = kept + 1;

    tlb_access_page(space, address, pte_frame(*pte));
    while (kept-- > 0) {
        const pte_t *other = find_pte(space->directory, pages[kept]);
        if (other && (*other & PTE_PRESENT))
            tlb_access_page(space, pages[kept], pte_frame(*other));
    }
}

bool tlb_before_fault(const struct fault *fault)
{
    if (fault->address >= KERNEL_BASE)
        return false;
    pte_t *pte = find_pte(fault->space->directory, fault->address);
    if (!pte || !(*pte & PTE_PRESENT)) {
        tlb_model_forget(tlb_tag_for(fault->space, fault->address));
        return false;
    }
    if ((*pte & PTE_USER) || !from_user(fault->trap))
        return false;

    if (modelled_tlb.ways > entries_for_one_instruction())
        refill(fault->space, page_down(fault->address), pte);
    else
        follow_instruction(fault, page_down(fault->address), pte);
    *pte |= PTE_USER;
    flush_tlb_entry(fault->space, fault->address);
    kernel_counts.traps++;
    return true;
}

/* The instruction will trap once more, and that trap loads the entry. */
void tlb_after_fault(const struct fault *fault)
{
    forbid_access(fault->space, page_down(fault->address));
}
