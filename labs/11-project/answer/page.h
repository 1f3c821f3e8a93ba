/* The pager's two records. A page is 4096 bytes of contents, wherever they are. A mapping is one
 * space's use of a page at one address; after a fork a page has several.
 *
 *   space, address --(mappings.c)--> mapping --> page --> frame, slot, both or neither
 *
 * The records are the truth. A PTE is only a cache of them, which may be emptied at any time. */
#pragma once

#include "labs/11-project/allocator.h"
#include "labs/11-project/pager.h"

#define NO_SLOT UINT32_MAX

struct page {
    struct mapping *mappings;
    struct frame *frame; /* or NULL */
    uint32_t slot;       /* with neither, the page is as its area describes it */
    bool modified;       /* the frame differs from the slot, or from the area */
    bool referenced;
    bool busy; /* it is crossing the disk, and no PTE is present */
};

struct mapping {
    space_t space;
    uint32_t address;
    bool locked;
    struct page *page;
    struct mapping *next; /* of the same page */
};

#define for_each_user(each, page)                                                                  \
    for (struct mapping *each = (page)->mappings; each; each = each->next)

static inline bool page_is_shared(const struct page *page)
{
    return page->mappings->next != NULL;
}

/* An untouched page without mappings, or NULL. */
struct page *page_create(void);

void page_join(struct page *page, struct mapping *mapping);
void page_leave(struct mapping *mapping);

/* Frees the page, its frame and its slot, unless it has mappings or is busy. */
void page_free_if_unused(struct page *page);

/* A transfer begins and ends. */
void page_set_busy(struct page *page, bool busy);
void page_await(const struct page *page);
