/* One address of the problem, and what becomes of it. */
#pragma once

#include "lib/tlb.h"
#include "tools/sim/translate/segments.h"

#define MOST_ADDRESSES_READ (1u << 20)
#define EXPLAINED_ADDRESSES 1000 /* later ones get their answers, but no working */
#define LISTED_WAYS         16   /* a larger set's entries are not listed */

/* Of an entry in the TLB, if the problem has no page table. */
#define UNKNOWN_FRAME UINT64_MAX

/* An entry that a walk has read. */
struct entry_read {
    uint64_t index;
    bool is_valid;
    bool is_large;                     /* it maps a 4 MiB page */
    uint64_t frame;                    /* in a dump, of the next table or of the page */
    uint64_t table, address, contents; /* in a dump: its table's frame, its address and its bits */
};

/* What only the working needs. */
struct details {
    bool flushed;                      /* a switch of process emptied the TLB first */
    struct tlb_entry set[LISTED_WAYS]; /* before the look-up, the next to be replaced first */
    unsigned set_count;
    bool has_victim;
    struct tlb_entry victim;
    bool is_listed; /* the page table has a row for it */
    unsigned read_count;
    struct entry_read reads[];
};

struct access {
    uint64_t address; /* in a segment, the offset */
    uint32_t process; /* or the segment */
    uint64_t page, offset, frame, physical, ns;
    bool fault, tlb_hit;
    bool has_physical; /* false after a fault that takes no frame, or without a table */
    bool has_value;
    uint8_t value;
    struct details *details; /* NULL after the first EXPLAINED_ADDRESSES */
};

extern struct accesses {
    struct access *each;
    size_t count;
    bool have_processes;
} accesses;

#define for_each_access(access)                                                                    \
    for (struct access *access = accesses.each; (access) < accesses.each + accesses.count;         \
         (access)++)

/* addresses.c: reads refs=, trace= or the dump's own questions. Call it after geometry_settle(). */
void addresses_read(void);

/* mmu.c: translates each address in turn, as an MMU does. */
void translate_accesses(void);
