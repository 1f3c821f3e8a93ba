/* The reverse map of a file's frames. */
#include "mm/file/mappings.h"
#include "mm/file/file.h"
#include "mm/reverse_map.h"

struct mapping {
    struct space *space;
    const struct region *region;
    uint32_t address;
    pte_t *pte;
    space_set spaces_left;
};

/* Moves on to the next region that maps the frame. */
static bool next_mapping(const struct frame *frame, struct mapping *mapping)
{
    const struct file *file = file_of_space(frame->file);
    for (;;) {
        const struct region *region = mapping->region ? mapping->region->next : NULL;
        for (; !region && mapping->spaces_left; mapping->spaces_left &= mapping->spaces_left - 1) {
            mapping->space = first_of(mapping->spaces_left);
            region = mapping->space->regions;
        }
        if (!region)
            return false;
        mapping->region = region;

        uint32_t pages_in = frame->address / PAGE_SIZE - region->first_page;
        if (region->mapped_file != file || pages_in >= (region->end - region->start) / PAGE_SIZE)
            continue;
        mapping->address = region->start + pages_in * PAGE_SIZE;
        mapping->pte = find_pte(mapping->space->directory, mapping->address);
        if (mapping->pte && pte_frame(*mapping->pte) == frame)
            return true;
    }
}

#define for_each_mapping(mapping, frame)                                                           \
    for (struct mapping mapping = {.spaces_left = file_of_space((frame)->file)->mappers};          \
         next_mapping(frame, &(mapping));)

void map_file_page(struct frame *frame, struct space *space, pte_t *pte)
{
    file_of_space(frame->file)->mappers |= set_of(space);
    *pte = frame_physical(frame) | PTE_HIDDEN | (*pte & PTE_USED);
}

static void empty_pte(struct frame *frame, const struct space *space, uint32_t address, pte_t *pte)
{
    if (*pte & PTE_ACCESSED) {
        frame->referenced = true;
        *pte |= options.load_control ? PTE_USED : 0;
    }
    if (*pte & PTE_DIRTY)
        frame->modified = true;
    *pte &= PTE_USED;
    flush_tlb_entry(space, address);
}

void recount_lockers(struct frame *frame)
{
    frame->lockers = 0;
    for_each_mapping (mapping, frame)
        if (mapping.region->locked)
            frame->lockers |= set_of(mapping.space);
}

void unmap_file_page(struct space *space, uint32_t address)
{
    pte_t *pte = find_pte(space->directory, address);
    struct frame *frame = pte_frame(*pte);
    empty_pte(frame, space, address, pte);
    if (frame->lockers)
        recount_lockers(frame);
}

void unmap_file_frame(struct frame *frame)
{
    for_each_mapping (mapping, frame)
        empty_pte(frame, mapping.space, mapping.address, mapping.pte);
    frame->lockers = 0;
}

bool file_mappings_have(const struct frame *frame, enum pte_bits bit)
{
    for_each_mapping (mapping, frame)
        if (*mapping.pte & bit)
            return true;
    return false;
}

void clear_in_file_mappings(const struct frame *frame, enum pte_bits bit)
{
    for_each_mapping (mapping, frame) {
        if (!(*mapping.pte & bit))
            continue;
        *mapping.pte &= ~bit;
        *mapping.pte |= bit == PTE_ACCESSED && options.load_control ? PTE_USED : 0;
        flush_tlb_entry(mapping.space, mapping.address);
    }
}
