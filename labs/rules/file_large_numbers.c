/* Lab 9: all its functions, when no page, frame, slot or process has a small number. */
#include "labs/rules/file_stage.h"
#include "mm/file/mappings.h"
#include "mm/file/sync.h"
#include "mm/reverse_map.h"
#include "mm/space/directories.h"
#include "mm/swap/queue.h"

#define START      0x80000000u /* of the mapping */
#define FIRST_PAGE 300000
#define PAGES_IN   70000
#define PAGE       (FIRST_PAGE + PAGES_IN)
#define ADDRESS    (START + PAGES_IN * PAGE_SIZE)
#define NEARER     (1 << 16) /* pages; in 16 bits, the page that is so much nearer looks the same */

static void try_mappings(struct frame *frame)
{
    trying("file_mappings_have() and clear_in_file_mappings(), for that page.");
    expect(file_mappings_have(frame, PTE_DIRTY), "After a write, it does not find PTE_DIRTY.");
    clear_in_file_mappings(frame, PTE_ACCESSED);
    expect(!(pte_at(LAST, ADDRESS) & PTE_ACCESSED), "PTE_ACCESSED is still set.");

    trying("recount_lockers(), when that mapping is locked.");
    region_at(LAST, ADDRESS)->locked = true;
    recount_lockers(frame);
    expect(frame->lockers == set_of(LAST), "Process %u should be the only locker.", LAST->number);
    region_at(LAST, ADDRESS)->locked = false;

    trying("unmap_file_frame(), for that page.");
    unmap_file_frame(frame);
    expect(!(pte_at(LAST, ADDRESS) & ~PTE_USED), "The PTE is 0x%08x, and not empty.",
           pte_at(LAST, ADDRESS));
}

static void try_sync(uint32_t first, uint32_t end, const struct frame *other)
{
    struct frame *frame = use_page(LAST, ADDRESS, true);
    trying("file_sync(file, %u, %u), when pages %u and %u are modified.", first, end, PAGE - NEARER,
           PAGE);
    expect(file_sync(file, first, end) && !swap_is_busy(),
           "It returned false, or returned before the write had ended.");
    expect(!is_modified(frame), "It did not write page %u.", PAGE);
    expect(is_modified(other), "It wrote page %u, which is outside the range.", PAGE - NEARER);
}

RULES(large_numbers)
{
    new_large_scene();
    new_files();
    file->size = MAX_FILE_SIZE;
    map(LAST, START, FIRST_PAGE, PAGES_IN + 1, true);
    trying("a write by process %u to page %u of a mapping, which is page %u of the file.",
           LAST->number, PAGES_IN, PAGE);
    const struct frame *other = use_page(LAST, ADDRESS - NEARER * PAGE_SIZE, true);
    struct frame *frame = use_page(LAST, ADDRESS, true);
    expect(frame == frame_of(PAGE) && frame != other, "It got another page.");
    expect(file->mappers == set_of(LAST), "That process should be the file's only mapper.");
    expect(frame->slot == slots.end - 1,
           "The frame has slot %u, but slot_allocate() returned slot %u.", frame->slot,
           slots.end - 1);

    try_mappings(frame);
    try_sync(PAGE, PAGE + 1, other);
    try_sync(PAGE - NEARER + 1, PAGE + 100, other);

    trying("a write to that page through a private mapping.");
    paint(frame, 77);
    map(LAST, START, FIRST_PAGE, PAGES_IN + 1, false);
    const struct frame *copy = use_page(LAST, ADDRESS, true);
    expect(copy != frame && copy->address == ADDRESS && copy->sharers == set_of(LAST) &&
               is_painted(copy, 77),
           "The process has no copy of its own at that address.");
}
