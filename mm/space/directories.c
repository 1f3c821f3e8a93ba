/* Page directories: making and freeing them, and switching between them. */
#include "mm/space/directories.h"
#include "mm/kernel_memory.h"

struct space spaces[MAX_PROCESSES];
struct space *current_space = spaces;

static pte_t *kernel_directory;

void spaces_init(pte_t *first_directory)
{
    kernel_directory = first_directory;
}

bool space_open(struct space *space)
{
    *space = (struct space){.number = (unsigned)(space - spaces)};
    space->directory = kernel_page_allocate();
    if (space->directory)
        page_copy(space->directory, kernel_directory);
    return space->directory != NULL;
}

void free_page_tables(pte_t *directory)
{
    for (unsigned i = 0; i < USER_TABLES; i++)
        if (directory[i] & PTE_PRESENT)
            kernel_page_free(physical_to_kernel(pte_address(directory[i])));
}

/* Tables are freed only when a space closes, so it is enough to count them then. */
uint32_t most_page_tables(void)
{
    static uint32_t most;
    uint32_t tables = 0;
    for_each_space (space)
        for (unsigned i = 0; i < USER_TABLES; i++)
            tables += space->directory[i] & PTE_PRESENT;
    most = MAX(most, tables);
    return most;
}

void space_close(struct space *space)
{
    most_page_tables();
    if (space == current_space)
        write_cr3(kernel_to_physical(kernel_directory));
    free_page_tables(space->directory);
    kernel_page_free(space->directory);
    space->directory = NULL;
}

void space_activate(struct space *space)
{
    current_space = space;
    write_cr3(kernel_to_physical(space->directory));
}

pte_t *next_pte(const struct space *space, uint32_t *address, uint32_t end)
{
    while (*address < end) {
        uint32_t table_end = MIN(end, (*address / TABLE_SPAN + 1) * TABLE_SPAN);
        pte_t *pte = find_pte(space->directory, *address);
        for (; pte && *address < table_end; pte++, *address += PAGE_SIZE)
            if (*pte)
                return pte;
        *address = table_end;
    }
    return NULL;
}
