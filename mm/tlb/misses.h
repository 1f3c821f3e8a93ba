/* tlb=N: counts the misses of a TLB of that size. No emulator counts the misses of its own TLB, so
 * this TLB is a model (lib/tlb.h). The kernel fills it, as the kernel of a MIPS machine does.
 *
 * In a replay or an exact run, the kernel sees every reference, and looks each one up in the model
 * (references.c). In other runs the program traps only when it may have missed (refill.c). */
#pragma once

#include "mm/fault.h"
#include "mm/tlb/entries.h"

/* Call it during start-up, once `workload` has been filled in. */
void tlb_misses_start(void);

/* The replayer is about to remove this page for good. */
void tlb_forget_replayed_page(const struct space *space, uint32_t address);

static inline bool tlb_uses_traps(void)
{
    return options.tlb && !time_is_references();
}

/* These two come before and after the page-fault handler. The first returns true if the trap was
 * only for the TLB. The handler must not see such a trap, so that it pages as it always does. */
bool tlb_before_fault(const struct fault *fault);
void tlb_after_fault(const struct fault *fault);

/* One access of a program to a resident page. */
void tlb_access_page(const struct space *space, uint32_t address, const struct frame *frame);

/* Call it before a fault is handled. The page may come back to the very frame that its old entry
 * names, and that must still count as a miss. */
void tlb_forget_unless_resident(const struct space *space, uint32_t address);
