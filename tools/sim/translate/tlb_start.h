/* The problem's TLB, with the entries that tlb-preload= or tlb-table= gives it. */
#pragma once

#include "lib/tlb.h"

extern struct tlb tlb; /* its size is 0 if the problem has none */

/* Call after the page table has been read. Entries that cannot be in this TLB are bad_input(). */
void tlb_start(bool has_processes);
