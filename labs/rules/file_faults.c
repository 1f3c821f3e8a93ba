/* Lab 9: mm/file/pager.c. */
#include "labs/rules/file_stage.h"
#include "mm/evict.h"
#include "mm/file/mappings.h"
#include "mm/file/pager.h"
#include "mm/observe/kernel_counts.h"
#include "mm/reverse_map.h"
#include "mm/space/directories.h"
#include "mm/swap/queue.h"

/* One trap, after which the access is not made. */
static struct fault trap_at(uint32_t address, bool write, enum fault_result expected,
                            const char *name)
{
    struct fault fault = {NULL, current_space, address, write, KERNEL_BASE};
    enum fault_result got = handle_page_fault(&fault);
    if (address == TRANSFER_ADDRESS && got == FAULT_FORBIDDEN)
        got = transfer_failures[current_space->number];
    expect(got == expected, "The fault ended with the fault_result %u, and not with %s.", got,
           name);
    if (got != FAULT_HANDLED && mishap != DISK_GIVEN_UP && mishap != NO_FRAME_AT_ALL)
        expect(!pte_frame(pte_at(current_space, address)),
               "The fault failed, but the PTE has a frame.");
    return fault;
}

#define trap_gives(address, write, result) trap_at(address, write, result, #result)

RULES(fetching)
{
    new_files();
    map(FIRST, HERE, 2, 3, true);
    trying("a read of the second page of a mapping that starts at the file's page 2.");
    bool loaded = trap_gives(HERE + PAGE_SIZE + 8, false, FAULT_HANDLED).loaded;
    struct frame *frame = use_page(FIRST, HERE + PAGE_SIZE, false);
    expect(frame && frame == frame_of(3) && frame->file == &file->space,
           "The PTE does not have the frame that the file's own page table has for its page 3.");
    expect(is_painted(frame, colour(3)), "The frame does not hold the file's page 3.");
    expect(loaded, "fault->loaded is not set, though the page has only now become resident.");
    expect(file->mappers & set_of(FIRST), "The process is not among the file's mappers.");

    trying("a read of that page by another process, at another address.");
    map(SECOND, THERE, 3, 1, false);
    space_activate(SECOND);
    loaded = trap_gives(THERE, false, FAULT_HANDLED).loaded;
    expect(use_page(SECOND, THERE, false) == frame, "It did not get the same frame.");
    expect(!loaded, "fault->loaded is set, though the page was resident.");
    expect(file->mappers == (set_of(FIRST) | set_of(SECOND)), "The mappers are not these two.");

    trying("a read of the last page of a file of 2 GiB.");
    const uint32_t last = MAX_FILE_SIZE / PAGE_SIZE;
    file->size = MAX_FILE_SIZE;
    map(SECOND, HERE, last, 1, true);
    const struct frame *far = use_page(SECOND, HERE, false);
    expect(far == frame_of(last) && far->address == last * PAGE_SIZE, "It got another page.");

    trying("map_file_page().");
    map(THIRD, HERE, 3, 1, true);
    map_file_page(frame, THIRD, find_pte(THIRD->directory, HERE));
    expect(pte_at(THIRD, HERE) == (frame_physical(frame) | PTE_HIDDEN),
           "The PTE is 0x%08x. It should have the frame, and be hidden.", pte_at(THIRD, HERE));
}

static void cut_file_short(void)
{
    file->size = 0;
}

RULES(file_end)
{
    new_files();
    map(FIRST, HERE, FILE_PAGES - 1, 2, true);
    trying("a read of the page after the file's last.");
    trap_gives(HERE + PAGE_SIZE, false, FAULT_PAST_END);
    expect(!frame_of(FILE_PAGES), "It gave the file a page past its end.");
    trying("a read of the file's last page, which has one byte.");
    use_page(FIRST, HERE, true);

    trying("a read of a page. The file is truncated while the page is being read from the disk.");
    evict(frame_of(FILE_PAGES - 1));
    meanwhile = cut_file_short;
    trap_gives(HERE, false, FAULT_PAST_END);

    trying("a write past the file's end at TRANSFER_ADDRESS, as write() makes.");
    map(FIRST, TRANSFER_ADDRESS, FILE_PAGES, 1, true);
    trap_gives(TRANSFER_ADDRESS, true, FAULT_HANDLED);

    new_files();
    map(FIRST, HERE, 0, 1, true);
    map(FIRST, TRANSFER_ADDRESS, 0, 1, true);
    mishap = NO_KERNEL_PAGE;
    trying("a read, with no kernel page left for the file's page table.");
    trap_gives(HERE, false, FAULT_NO_MEMORY);
    trying("the same at TRANSFER_ADDRESS.");
    trap_gives(TRANSFER_ADDRESS, true, FAULT_DISK_FULL);
    map(FIRST, THERE, 0, 1, false);
    trying("a write through a shared mapping, and then through a private one, likewise.");
    trap_gives(HERE, true, FAULT_NO_MEMORY);
    trap_gives(THERE, true, FAULT_NO_MEMORY);

    mishap = READ_FAILS;
    for (unsigned write = 0; write < 2; write++) {
        trying("a %s through a shared mapping, then through a private one, and then at "
               "TRANSFER_ADDRESS, when bring_in() returns FAULT_DISK_ERROR.",
               write ? "write" : "read");
        trap_gives(HERE, write, FAULT_DISK_ERROR);
        trap_gives(THERE, write, FAULT_DISK_ERROR);
        trap_gives(TRANSFER_ADDRESS, write, FAULT_DISK_ERROR);
    }
}

RULES(reserving)
{
    new_files();
    map(FIRST, HERE, 0, 3, true);
    trying("a read through a shared, writable mapping.");
    struct frame *frame = use_page(FIRST, HERE, false);
    expect(!frame->slot && !is_modified(frame) && !file->changed,
           "A page that has only been read has a slot, or counts as changed.");
    expect(!mmu_allows(HERE, true), "The page can be written with no trap, but has no slot yet.");

    trying("the first write to it. The page is evicted before the instruction runs again.");
    trap_gives(HERE, true, FAULT_HANDLED);
    expect(frame->slot && slots.free == slots.total - 1, "It should have taken one slot.");
    expect(file->changed, "file->changed is not set.");
    expect(is_modified(frame), "The page has a slot that does not hold it, but counts as clean.");
    evict(frame);

    trying("a write to a page that has a slot already.");
    slot_t slot = pte_at(&file->space, 0) >> PAGE_SHIFT;
    frame = use_page(FIRST, HERE, true);
    expect(frame->slot == slot && slots.free == slots.total - 1, "It took another slot.");

    mishap = DISK_GIVEN_UP;
    trying("a read, and then a write, when the disk has no room.");
    use_page(FIRST, HERE + PAGE_SIZE, false);
    trap_gives(HERE + PAGE_SIZE, true, FAULT_DISK_FULL);
    expect(!mmu_allows(HERE + PAGE_SIZE, true) && !is_modified(frame_of(1)) && !frame_of(1)->slot,
           "The page is writable or modified, or has a slot.");

    file->is_memory = true;
    trying("a write to shared memory, when the disk has no room.");
    expect(!use_page(FIRST, HERE + 2 * PAGE_SIZE, true)->slot, "It took a slot.");
}

RULES(private_copies)
{
    new_files();
    map(FIRST, HERE, 1, 3, false);
    map(SECOND, THERE, 1, 1, true);
    struct frame *cached = use_page(SECOND, THERE, false);
    use_page(FIRST, HERE, false);
    trying("a write through a private mapping. The copy is evicted before the write is retried.");
    uint64_t copies = kernel_counts.copies;
    cached->referenced = false;
    *find_pte(SECOND->directory, THERE) &= ~PTE_ACCESSED;
    bool loaded = trap_gives(HERE + 8, true, FAULT_HANDLED).loaded;
    struct frame *copy = pte_frame(pte_at(FIRST, HERE));
    expect(copy != cached && !copy->file && copy->sharers == set_of(FIRST) && copy->address == HERE,
           "The process has no frame of its own at that address.");
    expect(copy->state == FRAME_IN_USE && copy->owner == FIRST && loaded,
           "The copy is not resident, or fault->loaded does not say so.");
    expect(is_painted(copy, colour(1)), "The copy does not hold the file's page.");
    expect(kernel_counts.copies == copies + 1, "kernel_counts.copies did not go up by one.");
    expect(is_referenced(cached),
           "The file's frame has lost the R bit of the mapping that was removed.");
    expect(is_painted(cached, colour(1)) && !is_modified(cached) && !file->changed &&
               pte_frame(pte_at(SECOND, THERE)) == cached,
           "The file's page, or another mapping of it, has changed.");
    expect(is_modified(copy), "The copy exists nowhere else, but counts as clean.");

    trying("such a write, when the file's page is evicted while find_frame() sleeps.");
    use_page(FIRST, HERE + PAGE_SIZE, false);
    mishap = PAGE_EVICTED;
    expect(is_painted(use_page(FIRST, HERE + PAGE_SIZE, true), colour(2)), "The copy is wrong.");
    expect(busy_frame_count == 0, "A frame has leaked.");

    trying("such a write, when find_frame() returns NULL.");
    use_page(FIRST, HERE + 2 * PAGE_SIZE, false);
    mishap = NO_FRAME_AT_ALL;
    trap_gives(HERE + 2 * PAGE_SIZE, true, FAULT_NO_MEMORY);
    trying("such a write, when the file's page is evicted and find_frame() returns NULL too.");
    mishap = PAGE_EVICTED_AND_NO_FRAME;
    expect(access_page(FIRST, HERE + 2 * PAGE_SIZE, true) != FAULT_HANDLED ||
               !pte_frame(pte_at(FIRST, HERE + 2 * PAGE_SIZE))->file,
           "The write went to the file's page.");
}
