/* The life of a page. */
#include "page.h"
#include "frames.h"
#include "mmu.h"
#include "slots.h"

struct page *page_create(void)
{
    struct page *page = allocate_block(sizeof *page);
    if (page)
        page->slot = NO_SLOT;
    return page;
}

void page_join(struct page *page, struct mapping *mapping)
{
    mapping->page = page;
    mapping->next = page->mappings;
    page->mappings = mapping;
}

void page_leave(struct mapping *mapping)
{
    mmu_close(mapping);
    struct mapping **link = &mapping->page->mappings;
    while (*link != mapping)
        link = &(*link)->next;
    *link = mapping->next;
    page_free_if_unused(mapping->page);
}

void page_free_if_unused(struct page *page)
{
    if (page->mappings || page->busy) /* then whoever is moving it comes here afterwards */
        return;
    if (page->frame)
        frame_free(page->frame);
    if (page->slot != NO_SLOT)
        slot_free(page->slot);
    free_block(page);
}

void page_set_busy(struct page *page, bool busy)
{
    page->busy = busy;
    announce_change();
}

void page_await(const struct page *page)
{
    while (page->busy)
        await_change();
}
