/* A PTE is either present or 0. */
#include "mmu.h"
#include "frames.h"

enum {
    PRESENT = 0x01,
    WRITABLE = 0x02,
    USER = 0x04,
    ACCESSED = 0x20,
    DIRTY = 0x40,
};

static uint32_t *directory_entry(const struct mapping *mapping)
{
    return &space_directory(mapping->space)[mapping->address / TABLE_SPAN];
}

/* NULL if it has no table. */
static uint32_t *table_entry(const struct mapping *mapping)
{
    uint32_t above = *directory_entry(mapping), *table = physical_to_kernel(page_down(above));
    return above ? &table[mapping->address / PAGE_SIZE % TABLE_ENTRIES] : NULL;
}

/* Other spaces lost their TLB entries when CR3 changed. */
static void flush(const struct mapping *mapping)
{
    if (mapping->space == space_in_cr3())
        invlpg(mapping->address);
}

static void clear_bits(const struct mapping *mapping, uint32_t bits)
{
    uint32_t *entry = table_entry(mapping);
    if (!entry || !(*entry & bits))
        return;
    mapping->page->referenced |= (*entry & ACCESSED) != 0;
    mapping->page->modified |= (*entry & DIRTY) != 0;
    *entry &= ~bits;
    flush(mapping);
}

void mmu_close(const struct mapping *mapping)
{
    clear_bits(mapping, UINT32_MAX);
}

void mmu_harvest(const struct mapping *mapping)
{
    clear_bits(mapping, ACCESSED | DIRTY);
}

bool mmu_open(const struct mapping *mapping, bool writable)
{
    if (!*directory_entry(mapping)) {
        void *table = allocate_kernel_page();
        if (!table)
            return false;
        *directory_entry(mapping) = kernel_to_physical(table) | PRESENT | WRITABLE | USER;
    }
    mmu_close(mapping);
    *table_entry(mapping) = kernel_to_physical(mapping->page->frame->contents) | PRESENT | USER |
                            (writable ? WRITABLE : 0);
    return true;
}

void mmu_free_tables(space_t space)
{
    uint32_t *directory = space_directory(space);
    for (uint32_t i = 0; i < USER_TABLES; i++)
        if (directory[i])
            free_kernel_page(physical_to_kernel(page_down(directory[i])));
}
