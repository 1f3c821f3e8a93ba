/* The TLB that tlb= asks for in a run. It only counts, and never changes a paging decision. */
#pragma once

#include "lib/tlb.h"

#define MOST_SHOWN_ENTRIES 64 /* under show=tlb */

extern struct tlb modelled_tlb; /* its size is 0 if the run has none */

/* Refuses options that describe a TLB without tlb=. Call it during start-up, once `workload` has
 * been filled in. The functions below need a TLB. */
void tlb_model_start(void);

/* One reference. Returns true on a hit. A miss is counted, and loads the page's entry. It first
 * calls tlb_model_switch_to() for the page's process. */
bool tlb_model_access(struct page_name page, uint32_t frame);

/* Under tlb-flush=on, empties the TLB if another process ran last. Returns whether it did. */
bool tlb_model_switch_to(uint32_t process);

/* The page is leaving memory. */
void tlb_model_forget(struct page_name page);

/* Adds tlb_misses to the result line, and the hits too if every reference was seen. */
void tlb_model_report(void);

/* For the frame table: whether one of the first references hit, and under show=tlb the page that
 * each entry held after it. That is NULL for an invalid entry. */
bool tlb_model_was_hit(uint32_t reference);
const struct page_name *tlb_model_held(uint32_t reference, uint32_t place);
