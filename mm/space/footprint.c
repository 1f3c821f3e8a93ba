/* Works out how much memory counts as a process's. When memory runs out, the process that has the
 * most is killed. */
#include "mm/file/file.h"
#include "mm/file/mappings.h"
#include "mm/space/directories.h"
#include "mm/space/operations.h"

static bool maps_shared_memory(const struct space *space, pte_t entry)
{
    return maps_file_page(space, entry) && file_of_space(pte_frame(entry)->file)->is_memory;
}

/* The pages of a process or a file that are in a frame or in a slot. */
static uint32_t count_pages(const struct space *space)
{
    uint32_t pages = 0;
    for_each_pte (pte, address, space, 0, KERNEL_BASE)
        pages += *pte != PTE_USED && !maps_shared_memory(space, *pte);
    return pages;
}

/* A page of shared memory counts for the process that touched it first. If that process has ended,
 * the page counts for each process that still maps the memory. */
static uint32_t share_of(const struct file *memory, const struct space *space)
{
    uint32_t pages = count_pages(&memory->space), claimed = 0;
    for (unsigned i = 0; i < MAX_PROCESSES; i++)
        claimed += memory->first_touches[i];
    uint32_t unclaimed = pages > claimed && space_maps_file(space, memory) ? pages - claimed : 0;
    return MIN(memory->first_touches[space->number], pages) + unclaimed;
}

uint32_t memory_footprint(const struct space *space)
{
    uint32_t pages = count_pages(space);
    for (unsigned i = 0; i < USER_TABLES; i++)
        pages += space->directory[i] & PTE_PRESENT;
    for_each_file (file)
        if (file->is_memory)
            pages += share_of(file, space);
    return pages;
}
