/* Unmaps pages, for munmap and exit. What must be freed depends on the kind of PTE. */
#include "mm/space/discard.h"
#include "mm/evict.h"
#include "mm/exact/visible.h"
#include "mm/file/mappings.h"
#include "mm/kernel_memory.h"
#include "mm/observe/events.h"
#include "mm/pageout/standby.h"
#include "mm/reverse_map.h"
#include "mm/space/directories.h"
#include "mm/swap.h"

/* Takes a page away from one sharer. After the last sharer the frame is freed, as soon as the disk
 * has finished with it. A busy frame is left to the thread that is filling or evicting it. */
static void remove_sharer(struct frame *frame, struct space *space)
{
    bool last = !frame_is_shared(frame);
    bool another_thread_has_it = frame->state == FRAME_BUSY;
    if (last && frame->state == FRAME_IN_USE)
        end_residence(frame, REMOVED_FOR_GOOD);
    hide_page(space, frame->address);
    frame_detach(frame, space);
    if (last && !another_thread_has_it)
        put_on_standby(frame);
}

void discard_pages(struct space *space, uint32_t start, uint32_t end)
{
    announce(EVENT_DISCARD, .space = space, .address = start, .end = end);
    exact_forget(space, start, end);
    for_each_pte (pte, address, space, start, end) {
        if (maps_file_page(space, *pte)) {
            unmap_file_page(space, address);
        } else if (pte_frame(*pte)) {
            remove_sharer(pte_frame(*pte), space);
        } else if (*pte & PTE_SWAPPED) {
            slot_release(*pte >> PAGE_SHIFT);
        } else if (*pte & PTE_PRESENT) { /* a page of the replayer's own code or data */
            kernel_page_free(physical_to_kernel(pte_address(*pte)));
            flush_tlb_entry(space, address);
        }
        *pte = 0;
    }
}
