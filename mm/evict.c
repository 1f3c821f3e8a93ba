/* The handler's way of evicting: unmap the page, write it out if it is modified, and note in the
 * PTE where it went. pageout.c has the daemon's way. */
#include "mm/evict.h"
#include "mm/reverse_map.h"
#include "mm/swap.h"

MAY_SLEEP void evict(struct frame *victim)
{
    might_sleep();
    end_residence(victim, REMOVED_AS_VICTIM);
    unmap_frame(victim); /* first, or a store that is made during the write would be lost */
    if (is_modified(victim)) {
        swap_queue_write(victim); /* takes a slot, and clears M */
        swap_wait(victim);        /* sleeps; the sharers may fork or exit meanwhile */
    }

    /* Nobody can store to a hidden page, so M is set again only if the disk failed. */
    if (victim->sharers && is_modified(victim))
        make_resident(victim, first_sharer(victim));
    else
        vacate_frame(victim);
}

void unmap_frame(struct frame *frame)
{
    for_each_sharer (space, frame) {
        pte_t *pte = frame_pte(frame, space);
        if (*pte & PTE_PRESENT) {
            *pte = (*pte & ~PTE_PRESENT) | PTE_HIDDEN;
            flush_tlb_entry(space, frame->address);
        }
    }
}

void vacate_frame(struct frame *frame)
{
    for_each_sharer (space, frame) {
        frame_detach(frame, space);
        if (frame->slot) {
            *frame_pte(frame, space) |= frame->slot << PAGE_SHIFT | PTE_SWAPPED;
            slot_share(frame->slot);
        }
    }
    frame_free(frame);
}
