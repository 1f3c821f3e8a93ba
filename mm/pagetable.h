/* The two-level page tables of the i386 (SDM 3A, 4.3).
 *
 * A virtual address:   | directory index: 10 | table index: 10 | offset in the page: 12 |
 *
 * A directory entry (PDE) is 0, or a table's physical address with PRESENT, WRITABLE and USER.
 * The MMU ignores the rest of a table entry (PTE) without PRESENT, so a PTE is one of four things:
 *
 *   empty     0                            never written, and not in memory
 *   present   frame's address | PRESENT    the MMU sets ACCESSED (R) and DIRTY (M)
 *   hidden    frame's address | HIDDEN     it has a frame, but the next access must trap
 *   swapped   slot << 12 | SWAPPED         on the disk
 *
 * HIDDEN and SWAPPED are our own bits. A page is hidden while its frame is being filled or written
 * out, so that nobody uses it half done; and in a child after fork, until the first access.
 */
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
    PTE_USED = 0x800, /* beside any of the four: load control's note that the page was used */
};

#define TABLE_ENTRIES 1024
#define TABLE_SPAN    (TABLE_ENTRIES * PAGE_SIZE) /* the addresses that one table covers */
#define USER_TABLES   (KERNEL_BASE / TABLE_SPAN)

static inline uint32_t pte_address(pte_t entry)
{
    return page_down(entry);
}

/* The entry for an address, or NULL if the directory has no table for it. */
pte_t *find_pte(pte_t *directory, uint32_t address);

/* Likewise, but adds an empty table where there is none. NULL if no kernel page is left for it. */
pte_t *find_or_make_pte(pte_t *directory, uint32_t address);
