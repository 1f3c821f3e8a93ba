/* Loads each page as a fault would, but without a trap. Then sets the R and M bits in its PTE. */
#include "kernel/replay/preloading.h"
#include "lib/replay_call.h"
#include "mm/evict.h"
#include "mm/exact/future.h"
#include "mm/kernel_memory.h"
#include "mm/replay/exercise.h"
#include "mm/reverse_map.h"
#include "mm/space/directories.h"

static void run_at(unsigned process, vtime_t time)
{
    if (current_space != &spaces[process])
        space_activate(&spaces[process]);
    current_space->time = time;
}

static void load(frame_t frame)
{
    make_resident(&frames[frame], current_space);
}

/* The entry was not present until now, so the TLB has no copy of it. */
static void set_bits(frame_t frame, bool referenced, bool modified)
{
    pte_t *pte = frame_pte(&frames[frame], frames[frame].owner);
    *pte = pte_address(*pte) | PTE_PRESENT | PTE_USER | PTE_WRITABLE;
    if (referenced)
        *pte |= PTE_ACCESSED;
    if (modified)
        *pte |= PTE_DIRTY;
}

void preload_frames(void)
{
    for (frame_t number = 0; number < starting.count; number++) {
        uint32_t page = starting.pages[number].page, address = REPLAY_BASE + page * PAGE_SIZE;
        struct space *space = &spaces[process_of(page)];
        struct frame *frame = frame_allocate();
        if (!frame || !find_or_make_pte(space->directory, address))
            bad_input("the pages of preload= do not fit in RAM; raise --memory");
        page_zero(frame_contents(frame));
        frame->address = address;
        frame_attach(frame, space);
    }
    static const struct preloader real_pages = {run_at, load, set_bits};
    preload(&real_pages, future.references, future.count);
}
