/* The time that each reference takes, with or without a TLB of tlb= entries.
 * The model only counts: it never changes a paging decision. */
#pragma once

#include "mm/policy/policy.h"

/* Whether the options give a TLB or any times. The others here need that. */
extern bool is_timed;

void access_time_init(void);

/* The time of one access, by the options. translate uses it too. */
uint64_t access_ns(bool has_tlb, bool hit, bool faulted);

/* One reference to the page in this frame. One that faulted is one miss. */
void time_access(frame_t frame, bool faulted);

/* The page in this frame is leaving memory. */
void tlb_flush_entry(frame_t frame);

/* Adds its fields to the result line. */
void access_time_report(void);
