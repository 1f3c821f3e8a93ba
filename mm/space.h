/* An address space: one process's page tables, and its regions, which say what it may use.
 * mm/space/ makes and changes them, for fork, exec, mmap and exit. */
#pragma once

#include "kernel/cpu/x86.h"
#include "mm/pagetable.h"
#include "mm/policy/policy.h"

struct space {
    unsigned number;        /* its place in spaces[], and its process's number to a policy */
    pte_t *directory;       /* NULL while no process has this number */
    struct region *regions; /* by rising address */
    vtime_t time;
    uint32_t resident; /* the frames in use that it owns */
    struct usage {
        uint64_t faults, disk_faults, reclaims, swap_in, swap_out, resident_sum, resident_samples;
        uint64_t light_faults; /* traps that needed no frame, but which Linux would count */
    } usage;
};

/* A range of addresses, such as the code, the heap or the stack. Its pages come only by faults. */
struct region {
    uint32_t start, end; /* on page boundaries */
    bool readable, writable;
    bool executable; /* only for show: the i386 runs whatever it can read */
    bool stack;      /* grows down on demand */
    bool locked;     /* by mlock */
    bool unpaged;    /* never evicted; only in the program that replays refs= */

    /* Only for what mmap makes of a file or of shared memory */
    bool shared, never_writable;
    struct file *mapped_file;
    uint32_t first_page; /* of the file */

    /* The region starts with these bytes of the program's file, and any more of it is zeroes. */
    const uint8_t *file;
    uint32_t file_size;

    struct region *next;
};

extern struct space spaces[MAX_PROCESSES];

/* The one in CR3. While a kernel thread runs or the CPU idles, that is the one which ran last. */
extern struct space *current_space;

#define for_each_space(each)                                                                       \
    for (struct space *each = spaces; each < spaces + MAX_PROCESSES; each++)                       \
        if (each->directory)

/* mm/file/ gives each file an address space too, and pages it as if it were one more process. */
static inline bool is_file_space(const struct space *space)
{
    return space->number >= MAX_PROCESSES;
}

/* The region that holds the address, and the lowest that ends above it. NULL if there is none. */
struct region *region_at(const struct space *space, uint32_t address);
struct region *region_from(const struct space *space, uint32_t address);

/* Adds a copy, in a range that is free. False if there are too many regions. */
bool region_add(struct space *space, struct region region);

static inline bool page_is_in_file(const struct region *region, uint32_t page)
{
    return page - region->start < region->file_size;
}

/* The MMU works from the TLB's copy of a PTE, and does not notice a change to the PTE itself. So
 * call this after changing a present one. Other spaces lost their copies when CR3 changed. */
static inline void flush_tlb_entry(const struct space *space, uint32_t address)
{
    if (space == current_space)
        invlpg(address);
}

/* A page_t is a number that tells pages apart, for a policy. It is not an address. */
static inline page_t page_of(const struct space *space, uint32_t address)
{
    return space->number << 20 | address >> PAGE_SHIFT;
}
