/* The two-level page tables of the i386 (SDM 3A, 4.3).
 *
 * A virtual address:   | directory index: 10 | table index: 10 | offset in the page: 12 |
 *
 * A directory entry (PDE) is 0, or a table's physical address with PRESENT, WRITABLE and USER.
 * The MMU ignores the rest of a table entry (PTE) without PRESENT, so a PTE is one of four things:
 *
 *   empty     0                            not in memory, and still as it was at first
 *   present   frame's address | PRESENT    the MMU sets ACCESSED (R) and DIRTY (M)
 *   hidden    frame's address | HIDDEN     it has a frame, but the next access must trap
 *   swapped   slot << 12 | SWAPPED         on the disk
 *
 * HIDDEN and SWAPPED are our own bits. A page is hidden while it is being read in or evicted, and
 * while its frame is on standby. After fork, a child's pages are hidden until it touches them. */
#pragma once

#include "kernel/cpu/layout.h"

typedef uint32_t pte_t;

enum pte_bits {
    PTE_PRESENT = 0x001,
    PTE_WRITABLE = 0x002,
    PTE_USER = 0x004,
    PTE_ACCESSED = 0x020,
    PTE_DIRTY = 0x040,
    PTE_HIDDEN = 0x200,
    PTE_SWAPPED = 0x400,
    PTE_USED = 0x800, /* not the R bit: pageout/load_control.c marks the working set with it */
};

#define TABLE_ENTRIES 1024
#define TABLE_SPAN    (TABLE_ENTRIES * PAGE_SIZE) /* the addresses that one table covers */
#define USER_TABLES   (KERNEL_BASE / TABLE_SPAN)

static inline uint32_t pte_address(pte_t entry)
{
    return page_down(entry);
}

static inline bool pte_is_empty(pte_t entry)
{
    return (entry & ~PTE_USED) == 0;
}

/* The entry for an address, or NULL if the directory has no table for it. */
pte_t *find_pte(pte_t *directory, uint32_t address);

/* Likewise, but adds an empty table where there is none. NULL if no kernel page is left for it. */
pte_t *find_or_make_pte(pte_t *directory, uint32_t address);
