/* A table covers the same 4 MiB as a page table, and lasts until its space ends. */
#include "mappings.h"
#include "mmu.h"

static struct mapping **tables[MAX_SPACES][USER_TABLES];

struct mapping **mapping_place(space_t space, uint32_t address)
{
    struct mapping ***table = &tables[space][address / TABLE_SPAN];
    if (!*table)
        *table = allocate_kernel_page();
    return *table ? &(*table)[address / PAGE_SIZE % TABLE_ENTRIES] : NULL;
}

struct mapping *mapping_add(space_t space, uint32_t address, struct page *page)
{
    struct mapping **place = mapping_place(space, address);
    struct mapping *mapping = place ? allocate_block(sizeof *mapping) : NULL;
    if (!mapping)
        return NULL;
    *mapping = (struct mapping){space, address};
    page_join(page, mapping);
    return *place = mapping;
}

void mapping_remove(struct mapping *mapping)
{
    page_leave(mapping);
    *mapping_place(mapping->space, mapping->address) = NULL;
    free_block(mapping);
}

struct mapping *mapping_next(space_t space, uint32_t *address, uint32_t end)
{
    while (*address < end) {
        struct mapping **table = tables[space][*address / TABLE_SPAN];
        struct mapping *mapping = table ? table[*address / PAGE_SIZE % TABLE_ENTRIES] : NULL;
        if (mapping)
            return mapping;
        *address += table ? PAGE_SIZE : TABLE_SPAN - *address % TABLE_SPAN;
    }
    return NULL;
}

void mappings_free_tables(space_t space)
{
    for (uint32_t i = 0; i < USER_TABLES; i++) {
        if (tables[space][i])
            free_kernel_page(tables[space][i]);
        tables[space][i] = NULL;
    }
}
