/* A TLB that the kernel refills. A PTE has PTE_USER only while the modelled TLB has its page, so a
 * program traps at each miss. The page stays present, so the rest of mm/ notices nothing.
 *
 * That gives FIFO exactly. LRU also needs the order of the hits. So only the newer entries of each
 * set keep PTE_USER, and at each trap their R bits tell which of them have been used. A hit on an
 * older entry traps, and is seen directly. */
#include "mm/observe/kernel_counts.h"
#include "mm/pinning/pins.h"
#include "mm/tlb/misses.h"

#define MOST_PAGES 8 /* of one instruction */

/* The code, the source and the target of one instruction can each lie across two pages. Those two
 * pages are neighbours, so they are in different sets of the TLB unless it has only one. */
static uint32_t entries_for_one_instruction(void)
{
    return modelled_tlb.sets > 1 ? 3 : 6;
}

static void forbid_older_entries(uint32_t set)
{
    uint32_t count = 0, newer = MAX(modelled_tlb.ways / 2, entries_for_one_instruction());
    const struct tlb_entry *oldest = tlb_oldest(&modelled_tlb, set);
    for (const struct tlb_entry *each = oldest; each; each = tlb_next_newer(&modelled_tlb, each))
        count++;
    for (; count > newer; count--, oldest = tlb_next_newer(&modelled_tlb, oldest))
        tlb_forbid_access(&spaces[oldest->page.process], (uint32_t)oldest->page.number * PAGE_SIZE);
}

/* Under tlb-flush=on, only one process has entries. So the next one traps as soon as it runs, and
 * that trap shows the switch. */
static void serve_trap(const struct space *space, uint32_t address)
{
    static const struct space *last;
    if (space != last)
        tlb_switch_process(space);
    last = space;

    uint32_t set = tlb_set_of(&modelled_tlb, address / PAGE_SIZE);
    if (options.tlb_policy == TLB_LRU)
        tlb_collect_hits(set);
    tlb_refill(space, address);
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
            tlb_forbid_access(space, pages[i]);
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
    tlb_allow_access(space, address);
}

static void look_up(const struct fault *fault, const pte_t *pte)
{
    if (modelled_tlb.ways > entries_for_one_instruction())
        serve_trap(fault->space, page_down(fault->address));
    else
        follow_instruction(fault, page_down(fault->address), pte);
}

bool tlb_before_fault(const struct fault *fault)
{
    if (fault->address >= KERNEL_BASE)
        return false;
    tlb_forget_unless_resident(fault->space, fault->address);
    const pte_t *pte = find_pte(fault->space->directory, fault->address);
    if (!pte || !(*pte & PTE_PRESENT) || (*pte & PTE_USER) || !from_user(fault->trap))
        return false;
    look_up(fault, pte);
    kernel_counts.traps++;
    return true;
}

/* A program's instruction will trap once more, and that trap loads the entry. The kernel's own
 * copy will not, because the kernel does not need PTE_USER. */
void tlb_after_fault(const struct fault *fault)
{
    tlb_forbid_access(fault->space, page_down(fault->address));
    if (!from_user(fault->trap))
        look_up(fault, fault->pte);
}
