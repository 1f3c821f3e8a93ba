/* A fault on a file's page has two steps. First the page is brought into the file's own address
 * space, by an ordinary fault there. Then the process's PTE is pointed at the same frame. */
#include "mm/file/pager.h"
#include "mm/evict.h"
#include "mm/file/mappings.h"
#include "mm/kernel_memory.h"
#include "mm/observe/kernel_counts.h"
#include "mm/pinning/pins.h"
#include "mm/reverse_map.h"
#include "mm/swap/queue.h"

enum fault_result transfer_failures[MAX_PROCESSES];

/* Makes the file's page resident, and maps it at the faulting PTE, which is empty. */
static MAY_SLEEP enum fault_result fetch_and_map(struct file *file, struct fault *fault)
{
    uint32_t page = file_page_at(fault->region, fault->page);
    bool may_pass_end = fault->page == TRANSFER_ADDRESS; /* that is how write() makes a file grow */
    if (is_past_end(file, page) && !may_pass_end)
        return FAULT_PAST_END;

    struct fault in_file = {.trap = fault->trap,
                            .space = &file->space,
                            .address = page * PAGE_SIZE,
                            .write = fault->write && fault->region->shared,
                            .page = page * PAGE_SIZE,
                            .region = &file->at_first,
                            .pte = find_or_make_pte(file->directory, page * PAGE_SIZE)};
    if (!in_file.pte)
        return may_pass_end ? FAULT_DISK_FULL : FAULT_NO_MEMORY;
    enum fault_result result = bring_in(&in_file);
    if (result != FAULT_HANDLED)
        return result;
    if (is_past_end(file, page) && !may_pass_end) /* the file was truncated while we slept */
        return FAULT_PAST_END;

    map_file_page(pte_frame(*in_file.pte), fault->space, fault->pte);
    fault->loaded = in_file.loaded;
    return FAULT_HANDLED;
}

static bool disk_has_room(void)
{
    return swap_is_writable() && slots.free > slots_kept_from_files(slots.total);
}

/* A page of a file may be written only once the disk has a place for it. */
static enum fault_result reserve_slot(struct file *file, struct fault *fault)
{
    struct frame *frame = pte_frame(*fault->pte);
    if (frame->slot || file->is_memory)
        return FAULT_HANDLED;
    if (!fault->write) {
        fault->keep_read_only = true;
        return FAULT_HANDLED;
    }
    if (!disk_has_room())
        return FAULT_DISK_FULL;
    frame->slot = slot_allocate();
    frame->modified = true; /* the slot does not hold the page yet */
    file->changed = true;
    return FAULT_HANDLED;
}

/* Replaces a mapping of the file's page with a private copy. If the file's page is evicted while we
 * sleep, this does nothing. */
static MAY_SLEEP enum fault_result copy_on_write(struct fault *fault)
{
    struct frame *copy = find_frame(fault);
    if (!copy)
        return FAULT_NO_MEMORY;
    if (!maps_file_page(fault->space, *fault->pte)) {
        frame_free(copy);
        return FAULT_HANDLED;
    }
    page_copy(frame_contents(copy), frame_contents(pte_frame(*fault->pte)));
    unmap_file_page(fault->space, fault->page);
    copy->address = fault->page;
    copy->modified = true; /* it exists nowhere else */
    frame_attach(copy, fault->space);
    kernel_counts.copies++;
    announce(EVENT_FILL, .page = page_of(fault->space, fault->page), .frame = frame_number(copy),
             .source = SOURCE_COPY);
    make_resident(copy, fault->space);
    fault->loaded = true;
    return FAULT_HANDLED;
}

static MAY_SLEEP enum fault_result serve(struct file *file, struct fault *fault)
{
    if (maps_file_page(fault->space, *fault->pte) && fault->write && !fault->region->shared) {
        pin_frame(pte_frame(*fault->pte), fault->space);
        enum fault_result result = copy_on_write(fault);
        if (result != FAULT_HANDLED)
            return result;
    }
    if (pte_is_empty(*fault->pte)) {
        enum fault_result result = fetch_and_map(file, fault);
        if (result != FAULT_HANDLED)
            return result;
    }
    if (!maps_file_page(fault->space, *fault->pte)) /* a private copy is paged as any other page */
        return bring_in(fault);

    pin_frame(pte_frame(*fault->pte), fault->space);
    if (fault->region->shared)
        return reserve_slot(file, fault);
    fault->keep_read_only = true; /* a write traps once more, and gets its copy then */
    return FAULT_HANDLED;
}

static bool is_untouched(struct file *file, const struct fault *fault)
{
    uint32_t page = file_page_at(fault->region, fault->page);
    const pte_t *pte =
        page < KERNEL_BASE / PAGE_SIZE ? find_pte(file->directory, page * PAGE_SIZE) : NULL;
    return !pte || !*pte;
}

MAY_SLEEP enum fault_result bring_in_from_file(struct fault *fault)
{
    struct file *file = fault->region->mapped_file;
    file->last_user = fault->space;
    bool was_untouched = file->is_memory && is_untouched(file, fault);
    enum fault_result result = serve(file, fault);
    if (was_untouched && !is_untouched(file, fault))
        file->first_touches[fault->space->number]++;
    if (fault->page != TRANSFER_ADDRESS || result == FAULT_HANDLED || result == FAULT_NO_MEMORY)
        return result;
    transfer_failures[fault->space->number] = result;
    return FAULT_FORBIDDEN;
}
