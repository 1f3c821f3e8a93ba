/* Keeps the regions and the page tables consistent during fork, exit, mmap and similar calls. */
#include "mm/space/operations.h"
#include "kernel/cpu/user_copy.h"
#include "mm/cow.h"
#include "mm/exact/names.h"
#include "mm/exact/visible.h"
#include "mm/file/file.h"
#include "mm/file/mappings.h"
#include "mm/observe/events.h"
#include "mm/pageout/load_control.h"
#include "mm/pinning/pins.h"
#include "mm/policy/common/registry.h"
#include "mm/reverse_map.h"
#include "mm/space/directories.h"
#include "mm/space/discard.h"
#include "mm/swap/slots.h"

bool memory_create(struct space *space)
{
    if (!space_open(space))
        return false;
    POLICY_HOOK(on_process_start, space->number);
    load_control_start(space);
    return true;
}

void memory_destroy(struct space *space)
{
    unpin_frames(space);
    memory_unmap(space, 0, KERNEL_BASE);
    for_each_file (file)
        file->first_touches[space->number] = 0;
    space_close(space);
    load_control_set_competing(space, false);
}

bool memory_fork(struct space *parent, struct space *child)
{
    for_each_region (region, parent, 0, KERNEL_BASE) {
        struct region copy = *region;
        copy.locked = false;
        if (!region_add(child, copy))
            return false;
    }
    for_each_pte (pte, address, parent, 0, KERNEL_BASE) {
        if (maps_file_page(parent, *pte))
            continue; /* the child will fault, and map the page itself */
        if (!find_or_make_pte(child->directory, address))
            return false;
        share_page(parent, child, address);
    }
    announce(EVENT_FORK, .space = child);
    return names_share(parent, child);
}

bool memory_unmap(struct space *space, uint32_t start, uint32_t end)
{
    if (!regions_split(space, start, end))
        return false;
    discard_pages(space, start, end);
    for (struct region *region; (region = region_from(space, start)) && region->start < end;) {
        struct file *file = region->mapped_file;
        regions_remove(space, region->start, region->end);
        if (file)
            file_free_if_unused(file);
    }
    return true;
}

bool memory_map(struct space *space, struct region region)
{
    announce(EVENT_NEW_REGION, .space = space, .address = region.start, .end = region.end);
    return memory_unmap(space, region.start, region.end) && region_add(space, region);
}

bool memory_protect(struct space *space, uint32_t start, uint32_t end, const struct region *rights)
{
    if (!regions_split(space, start, end))
        return false;
    for_each_region (region, space, start, end) {
        region->readable = rights->readable;
        region->writable = rights->writable;
        region->executable = rights->executable;
    }
    regions_join(space);
    for_each_pte (pte, address, space, start, end)
        hide_page(space, address); /* the next access traps, and gets the new rights */
    return true;
}

uint32_t lockable_frames(void)
{
    return MIN(MIN(options.lock_limit, frame_count / 2), frame_count - MIN_PROGRAM_FRAMES);
}

static uint32_t count_pages(const struct space *space, uint32_t start, uint32_t end, bool locked)
{
    uint32_t pages = 0;
    for_each_region (region, space, start, end)
        if (region->locked == locked)
            pages += (MIN(region->end, end) - MAX(region->start, start)) / PAGE_SIZE;
    return pages;
}

bool memory_can_lock(uint32_t pages)
{
    for_each_space (space)
        pages += count_pages(space, 0, KERNEL_BASE, true);
    return pages <= lockable_frames();
}

bool memory_lock(struct space *space, uint32_t start, uint32_t end, bool locked)
{
    if ((locked && !memory_can_lock(count_pages(space, start, end, false))) ||
        !regions_split(space, start, end))
        return false;

    for_each_region (region, space, start, end)
        region->locked = locked;
    regions_join(space);
    for_each_pte (pte, address, space, start, end) {
        if (locked)
            hide_page(space, address); /* the fault handler does the locking */
        else if (maps_file_page(space, *pte))
            recount_lockers(pte_frame(*pte));
        else if (pte_frame(*pte))
            pte_frame(*pte)->lockers &= ~set_of(space);
    }
    return true;
}

static bool is_shared_since_fork(const struct space *space, uint32_t address)
{
    const pte_t *pte = find_pte(space->directory, address);
    if (!pte || name_is_shared(name_at(space, address)))
        return pte != NULL;
    if (pte_frame(*pte))
        return frame_is_shared(pte_frame(*pte));
    return (*pte & PTE_SWAPPED) && slot_users(*pte >> PAGE_SHIFT) > 1;
}

/* All the sharers of a frame must have it at the same address. So a shared page must be copied
 * before it moves. The kernel reads one of its bytes and writes it back, and the copy-on-write
 * fault makes the copy. */
static MAY_SLEEP bool copy_shared_pages(struct space *space, struct region *region)
{
    const struct region rights = *region;
    region->readable = region->writable = true;
    bool copied = true;
    for (uint32_t page = region->start; copied && page < region->end; page += PAGE_SIZE) {
        if (is_shared_since_fork(space, page)) {
            const pte_t *pte = find_pte(space->directory, page);
            const struct frame *before = pte_frame(*pte);
            copied = copy_or_fail((void *)page, (void *)page, 1);
            if (region->mapped_file && pte_is_empty(*pte)) /* truncated while we slept */
                copied = true;
            if (pte_frame(*pte) != before) /* the only store through this PTE changed nothing */
                clear_pte_bit(space, page, PTE_DIRTY);
            hide_page(space, page);
        }
    }
    region->readable = rights.readable;
    region->writable = rights.writable;
    return copied;
}

MAY_SLEEP bool memory_move(struct space *space, uint32_t start, uint32_t end, uint32_t target)
{
    if (!regions_split(space, start, end) || !copy_shared_pages(space, region_at(space, start)))
        return false;
    exact_hide_pages(space);
    for_each_pte (pte, address, space, start, end)
        if (!find_or_make_pte(space->directory, target + (address - start)))
            return false;
    if (!names_move(space, start, end, target))
        return false;

    for_each_pte (pte, address, space, start, end) {
        uint32_t moved = target + (address - start);
        hide_page(space, address);
        if (pte_frame(*pte) && !maps_file_page(space, *pte))
            pte_frame(*pte)->address = moved;
        *find_pte(space->directory, moved) = *pte;
        *pte = 0;
    }
    return true;
}

static bool is_resident(const struct space *space, uint32_t page)
{
    const pte_t *pte = find_pte(space->directory, page);
    return pte && pte_frame(*pte) && pte_frame(*pte)->state == FRAME_IN_USE;
}

bool memory_is_resident(const struct space *space, uint32_t page)
{
    const struct region *region = region_at(space, page);
    const struct file *file = region->mapped_file;
    if (file && !is_past_end(file, file_page_at(region, page)) &&
        is_resident(&file->space, file_page_at(region, page) * PAGE_SIZE))
        return true;
    return is_resident(space, page);
}
