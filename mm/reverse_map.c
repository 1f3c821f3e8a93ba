/* Reads and clears the hardware's Accessed and Dirty bits, over all the mappings of a frame.
 * The MMU sets a bit only when its TLB entry lacks it, so each clearing needs a flush. */
#include "mm/reverse_map.h"
#include "mm/file/mappings.h"

pte_t *frame_pte(const struct frame *frame, const struct space *space)
{
    return find_pte(space->directory, frame->address);
}

void frame_attach(struct frame *frame, struct space *space)
{
    pte_t *pte = frame_pte(frame, space);
    *pte = frame_physical(frame) | PTE_HIDDEN | (*pte & PTE_USED);
    frame->sharers |= set_of(space);
    frame->file = is_file_space(space) ? space : NULL;
}

void frame_detach(struct frame *frame, struct space *space)
{
    pte_t *pte = frame_pte(frame, space);
    harvest_referenced(frame, space);
    frame->modified |= (*pte & PTE_DIRTY) != 0;
    *pte &= PTE_USED;
    frame->sharers &= ~set_of(space);
    frame->lockers &= ~set_of(space);
    frame->file = NULL;

    if (frame->state == FRAME_IN_USE && frame->owner == space) {
        space->resident--;
        frame->owner = first_of(frame->sharers);
        frame->owner->resident++;
    }
}

void hide_page(const struct space *space, uint32_t address)
{
    pte_t *pte = find_pte(space->directory, address);
    if (pte && (*pte & PTE_PRESENT) && pte_frame(*pte)) {
        *pte = (*pte & ~PTE_PRESENT) | PTE_HIDDEN;
        flush_tlb_entry(space, address);
    }
}

static bool any_pte_has(const struct frame *frame, enum pte_bits bit)
{
    for_each_sharer (space, frame)
        if (*frame_pte(frame, space) & bit)
            return true;
    return frame->file && file_mappings_have(frame, bit);
}

bool clear_pte_bit(const struct space *space, uint32_t address, enum pte_bits bit)
{
    pte_t *pte = find_pte(space->directory, address);
    if (!(*pte & bit))
        return false;
    *pte &= ~bit;
    if (*pte & PTE_PRESENT)
        flush_tlb_entry(space, address);
    return true;
}

bool is_referenced(const struct frame *frame)
{
    return frame->referenced || any_pte_has(frame, PTE_ACCESSED);
}

bool is_modified(const struct frame *frame)
{
    return frame->modified || any_pte_has(frame, PTE_DIRTY);
}

void harvest_referenced(struct frame *frame, const struct space *space)
{
    if (!clear_pte_bit(space, frame->address, PTE_ACCESSED))
        return;
    frame->referenced = true;
    if (options.load_control && !frame->file)
        *frame_pte(frame, space) |= PTE_USED;
}

void clear_referenced(struct frame *frame)
{
    for_each_sharer (space, frame)
        harvest_referenced(frame, space);
    if (frame->file)
        clear_in_file_mappings(frame, PTE_ACCESSED);
    frame->referenced = false;
}

void clear_modified(struct frame *frame)
{
    for_each_sharer (space, frame)
        clear_pte_bit(space, frame->address, PTE_DIRTY);
    if (frame->file)
        clear_in_file_mappings(frame, PTE_DIRTY);
    frame->modified = false;
}
