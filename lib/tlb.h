/* A model of a set-associative TLB. It is portable C, for translate, the simulator and the kernel.
 * A look-up or a change takes constant time, however many entries a set has. */
#pragma once

#include "lib/options.h"
#include "lib/references.h"

struct tlb_entry {
    struct page_name page; /* an entry matches only the process that loaded it */
    uint64_t frame;
    uint64_t generation;   /* the entry is valid while this equals the TLB's */
    uint32_t older, newer; /* the entries of a set form a ring, in the order of replacement */
    uint32_t next_in_bucket;
    bool is_in_bucket;
};

struct tlb {
    uint32_t size, ways, sets;
    enum tlb_policy policy;
    struct tlb_entry *entries; /* set 0 first, then set 1, and so on */
    uint32_t *oldest;          /* of each set. Its invalid entries count as its oldest */
    uint32_t *buckets;         /* a hash table of pages, with `size` chains */
    uint64_t generation;
};

/* The TLB starts empty. With ways of 0 it is fully associative. A size that is not a whole number
 * of sets is bad_input(). In the kernel, call it only during start-up. */
void tlb_init(struct tlb *tlb, uint32_t size, uint32_t ways, enum tlb_policy policy);

/* Returns NULL on a miss. Under LRU, a hit makes the entry the newest of its set. */
const struct tlb_entry *tlb_look_up(struct tlb *tlb, struct page_name page);

/* The valid entry that tlb_insert() would replace, or NULL if the page's set has room. */
const struct tlb_entry *tlb_victim(const struct tlb *tlb, struct page_name page);

/* Call it after a miss. */
void tlb_insert(struct tlb *tlb, struct page_name page, uint64_t frame);

/* Does nothing if the page has no entry. */
void tlb_remove(struct tlb *tlb, struct page_name page);

void tlb_remove_all(struct tlb *tlb);

/* The valid entry in that place, or NULL. Set S has the places from S * ways on. */
const struct tlb_entry *tlb_entry_at(const struct tlb *tlb, uint32_t place);

/* These go through the valid entries of a set in the order in which they would be replaced, and
 * return NULL after the last. */
const struct tlb_entry *tlb_oldest(const struct tlb *tlb, uint32_t set);
const struct tlb_entry *tlb_next_newer(const struct tlb *tlb, const struct tlb_entry *entry);

static inline uint32_t tlb_set_of(const struct tlb *tlb, uint64_t page_number)
{
    return (uint32_t)(page_number % tlb->sets);
}

static inline uint64_t tlb_tag_of(const struct tlb *tlb, uint64_t page_number)
{
    return page_number / tlb->sets;
}
