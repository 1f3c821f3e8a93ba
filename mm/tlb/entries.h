/* The entries of the modelled TLB, and the PTEs that they were loaded from. */
#pragma once

#include "mm/frame.h"
#include "mm/observe/tlb_model.h"

/* The name under which the TLB knows the page that holds this address. */
static inline struct page_name tlb_tag_for(const struct space *space, uint32_t address)
{
    return (struct page_name){address / PAGE_SIZE, space->number};
}

/* Call it after clearing a resident page's R bit. The replacement policy and load control must
 * still learn that the page was used. */
static inline void keep_page_referenced(pte_t *pte)
{
    pte_frame(*pte)->referenced = true;
    *pte |= options.load_control ? PTE_USED : 0;
}

/* These decide whether a program's next access to the page traps. */
void tlb_allow_access(const struct space *space, uint32_t address);
void tlb_forbid_access(const struct space *space, uint32_t address);

/* The page's entry, or NULL. Unlike tlb_look_up(), it does not count as a use of the entry. */
const struct tlb_entry *tlb_find_entry(const struct space *space, uint32_t address);

/* The PTE that an entry was loaded from. NULL if the entry is stale, which means that its page is
 * no longer resident in that frame. */
pte_t *pte_of_entry(const struct tlb_entry *entry);

/* The memory manager does not tell the TLB when a page leaves memory. So the TLB looks for stale
 * entries when their places are needed. */
void tlb_drop_stale_entries(uint32_t set);

/* Serves a trap on a page that is present, but forbidden. */
void tlb_refill(const struct space *space, uint32_t address);

/* This process has trapped, and the trap before came from another one. */
void tlb_switch_process(const struct space *space);

/* For LRU: moves each entry that has been used since the set's last trap to the new end. */
void tlb_collect_hits(uint32_t set);
