/* Lab 12: a random TLB over the made-up page tables of three processes, on the real MMU. */
#pragma once

#include "labs/rules/harness.h"
#include "mm/tlb/entries.h"

#define PAGES_EACH 16
#define PAGES      (3 * PAGES_EACH) /* the running process's come first */
#define MOST_SETS  4
#define MOST_WAYS  8

extern struct page {
    struct space *space;
    uint32_t address;
    pte_t *pte;
    struct frame *frame; /* the one that its entry names, if it has an entry */
    const char *stale;   /* why such an entry is stale, or NULL */
} pages[PAGES];

/* All that the lab's functions can change. */
struct state {
    pte_t ptes[PAGES];
    bool referenced[PAGES];
    struct set {
        uint32_t count;
        const struct page *pages[MOST_WAYS]; /* the oldest first */
    } sets[MOST_SETS];
    uint32_t misses;
};

/* Call it once. With `large`, frames and processes have large numbers. */
void make_pages(bool large);

/* Gives the pages new PTEs, and the TLB new entries. They are all of `only`, unless it is NULL. */
void shuffle_scene(enum tlb_policy replacement, const struct space *only);

uint32_t below(uint32_t limit); /* a random number */

/* Call these just before and after the function that is being tried. The first returns the state,
 * for the caller to change into what it expects. */
struct state *begin_call(void);
void end_call(bool stale_entries_matter);

struct page_name name_of(const struct page *page);
struct set *set_for(struct state *state, const struct page *page);

/* Returns whether the set had the page. */
bool take_out(struct set *set, const struct page *page);
void take_out_stale(struct set *set);
