/* Shares a page at fork, and copies it at the first write. */
#include "mm/cow.h"
#include "mm/kernel_memory.h"
#include "mm/reverse_map.h"
#include "mm/swap.h"

void share_page(struct space *parent, struct space *child, uint32_t address)
{
    pte_t *pte = find_pte(parent->directory, address);
    struct frame *frame = pte_frame(*pte);
    if (frame) {
        frame_attach(frame, child);
        *pte &= ~PTE_WRITABLE;
        flush_tlb_entry(parent, address);
    } else if (*pte & PTE_SWAPPED) {
        *find_pte(child->directory, address) = *pte;
        slot_share(*pte >> PAGE_SHIFT);
    }
}

void copy_shared_page(struct frame *copy, struct frame *shared, struct space *space)
{
    page_copy(frame_contents(copy), frame_contents(shared));
    copy->address = shared->address;
    copy->modified = true; /* it exists nowhere else */
    frame_detach(shared, space);
    frame_attach(copy, space);
}
