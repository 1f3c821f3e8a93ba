/* Lab 1. */
#include "labs/rules/harness.h"
#include "lib/string.h"
#include "mm/frame.h"
#include "mm/kernel_memory.h"
#include "mm/pagetable.h"

#define EVERYTHING (PTE_PRESENT | PTE_WRITABLE | PTE_USER)

static const struct place {
    uint32_t address, pde, pte;
} places[] = {
    {0x00000000, 0, 0},   {0x00000fff, 0, 0},   {0x00001000, 0, 1},      {0x003fffff, 0, 1023},
    {0x00400000, 1, 0},   {0x00600000, 1, 512}, {0x1234b678, 72, 843},   {0x7fffffff, 511, 1023},
    {0x80000000, 512, 0}, {0xbfc00fff, 767, 0}, {0xbfffffff, 767, 1023},
};

static bool out_of_pages;
static void *next_page; /* if it is set, kernel_page_allocate() gives this */

SPY(void *, kernel_page_allocate, void)
{
    return out_of_pages ? NULL : next_page ? next_page : real_kernel_page_allocate();
}

static bool is_zero_but(const pte_t *entries, uint32_t index, pte_t value)
{
    for (uint32_t i = 0; i < TABLE_ENTRIES; i++)
        if (entries[i] != (i == index ? value : 0))
            return false;
    return true;
}

static void expect_entry(const pte_t *got, const pte_t *table, const struct place *place)
{
    expect(got, "It returned NULL, though the directory has a table for that address.");
    expect(got >= table && got < table + TABLE_ENTRIES,
           "It returned 0x%08x, which is not in the table. The kernel sees that table at 0x%08x.",
           (uint32_t)got, (uint32_t)table);
    expect(got == table + place->pte, "It returned entry %u of the table, and not entry %u.",
           (unsigned)(got - table), place->pte);
}

static void try_with_table(pte_t *(*walk)(pte_t *, uint32_t), const char *name)
{
    static const pte_t entries[] = {0, 0x00123000 | EVERYTHING, 0x5000 | PTE_SWAPPED};
    pte_t *directory = kernel_page_allocate(), *table = kernel_page_allocate();
    for (const struct place *place = places; place < places + COUNT_OF(places); place++) {
        for (size_t i = 0; i < COUNT_OF(entries); i++) {
            pte_t pde = kernel_to_physical(table) | EVERYTHING | (i ? PTE_ACCESSED : 0);
            uint32_t pages = kernel_pages_in_use;
            directory[place->pde] = pde;
            table[place->pte] = entries[i];
            trying("%s(0x%08x), where PDE %u is 0x%08x and the PTE is 0x%08x.", name,
                   place->address, place->pde, pde, entries[i]);
            expect_entry(walk(directory, place->address), table, place);
            expect(kernel_pages_in_use == pages, "It took a page, though the table exists.");
            expect(is_zero_but(directory, place->pde, pde) &&
                       is_zero_but(table, place->pte, entries[i]),
                   "It changed the directory or the table.");
        }
        directory[place->pde] = table[place->pte] = 0;
    }
}

RULES(walk)
{
    try_with_table(find_pte, "find_pte");
    try_with_table(find_or_make_pte, "find_or_make_pte");
}

RULES(no_table)
{
    pte_t *directory = kernel_page_allocate();
    for (const struct place *place = places; place < places + COUNT_OF(places); place++) {
        uint32_t pages = kernel_pages_in_use;
        trying("find_pte(0x%08x), in an empty directory.", place->address);
        expect(!find_pte(directory, place->address), "It did not return NULL.");
        expect(kernel_pages_in_use == pages && is_zero_but(directory, 0, 0), "It added a table.");
    }
}

RULES(new_table)
{
    for (const struct place *place = places; place < places + COUNT_OF(places); place++) {
        pte_t *directory = kernel_page_allocate();
        uint32_t pages = kernel_pages_in_use;
        trying("find_or_make_pte(0x%08x), in an empty directory.", place->address);
        const pte_t *got = find_or_make_pte(directory, place->address);
        pte_t pde = directory[place->pde];
        expect(pde && is_zero_but(directory, place->pde, pde),
               "It should have filled in PDE %u, and no other.", place->pde);
        expect(kernel_pages_in_use == pages + 1, "It took %u pages, and not one.",
               kernel_pages_in_use - pages);
        expect(pte_address(pde) < ram_size, "The PDE is 0x%08x, which is not a physical address.",
               pde);
        expect(pde % PAGE_SIZE == EVERYTHING,
               "The PDE's flags are 0x%03x. They should be PTE_PRESENT, PTE_WRITABLE and PTE_USER.",
               pde % PAGE_SIZE);
        const pte_t *table = physical_to_kernel(pte_address(pde));
        expect(is_zero_but(table, 0, 0), "The new table is not empty.");
        expect_entry(got, table, place);
    }
}

/* The frames lie at the top of RAM, so one of them stands in for the table. */
RULES(high_table)
{
    const struct place *place = &places[6];
    pte_t *directory = kernel_page_allocate(), *table = frame_contents(frame_allocate());
    page_zero(table);
    next_page = table;
    trying("find_or_make_pte(0x%08x), when the new table is at the physical address 0x%08x.",
           place->address, kernel_to_physical(table));
    const pte_t *got = find_or_make_pte(directory, place->address);
    expect(pte_address(directory[place->pde]) == kernel_to_physical(table), "The PDE is 0x%08x.",
           directory[place->pde]);
    expect_entry(got, table, place);
    trying("find_pte(0x%08x), with that table.", place->address);
    expect_entry(find_pte(directory, place->address), table, place);
}

RULES(no_room)
{
    pte_t *directory = kernel_page_allocate();
    trying("find_or_make_pte(), when kernel_page_allocate() returns NULL.");
    out_of_pages = true;
    expect(!find_or_make_pte(directory, 0x08048000), "It did not return NULL.");
    expect(is_zero_but(directory, 0, 0), "It changed the directory.");
}
