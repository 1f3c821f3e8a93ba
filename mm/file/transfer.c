/* read() and write() map one page of the file at a time at TRANSFER_ADDRESS, and copy. So they take
 * the same faults as a program with a mapping would, and the MMU sets the same R and M bits. */
#include "mm/file/transfer.h"
#include "kernel/cpu/user_copy.h"
#include "lib/string.h"
#include "mm/file/pager.h"
#include "mm/pinning/pins.h"
#include "mm/space/directories.h"
#include "mm/space/discard.h"
#include "mm/space/regions.h"
#include "mm/swap/queue.h"

enum direction {
    FROM_FILE,
    TO_FILE,
};

/* The bytes lie within one page of the file. */
static MAY_SLEEP enum file_outcome copy_piece(struct file *file, uint32_t offset, void *buffer,
                                              uint32_t size, enum direction direction)
{
    if (direction == FROM_FILE && !file->changed && offset + size <= file->at_first.file_size)
        return copy_or_fail(buffer, file->at_first.file + offset, size) ? FILE_DONE
                                                                        : FILE_BAD_BUFFER;

    struct region region = {TRANSFER_ADDRESS,    TRANSFER_ADDRESS + PAGE_SIZE,
                            .readable = true,    .writable = direction == TO_FILE,
                            .mapped_file = file, .first_page = offset / PAGE_SIZE,
                            .shared = true};
    /* It is the lowest region, and lasts only for this call, so it need not come from the pool. */
    region.next = current_space->regions;
    current_space->regions = &region;
    transfer_failures[current_space->number] = FAULT_HANDLED;

    void *in_page = (void *)(TRANSFER_ADDRESS + offset % PAGE_SIZE);
    bool copied = direction == TO_FILE ? copy_or_fail(in_page, buffer, size)
                                       : copy_or_fail(buffer, in_page, size);
    discard_pages(current_space, region.start, region.end);
    current_space->regions = region.next;
    unpin_frames(current_space); /* the next piece may look like the same instruction again */

    enum fault_result failure = transfer_failures[current_space->number];
    if (copied || failure == FAULT_HANDLED)
        return copied ? FILE_DONE : FILE_BAD_BUFFER;
    return failure == FAULT_DISK_FULL && swap_is_writable() ? FILE_DISK_FULL : FILE_DISK_ERROR;
}

static MAY_SLEEP enum file_outcome copy_all(struct file *file, uint32_t offset, uint32_t buffer,
                                            uint32_t size, uint32_t *done, enum direction direction)
{
    for (*done = 0; *done < size;) {
        /* A piece never crosses a page boundary in the file or in the buffer. So it is copied
         * either completely or not at all. */
        uint32_t in_file = offset + *done, in_buffer = buffer + *done;
        uint32_t piece =
            MIN(size - *done, PAGE_SIZE - MAX(in_file % PAGE_SIZE, in_buffer % PAGE_SIZE));
        if (in_buffer < USER_START || in_buffer >= KERNEL_BASE)
            return FILE_BAD_BUFFER;
        enum file_outcome outcome = copy_piece(file, in_file, (void *)in_buffer, piece, direction);
        if (outcome != FILE_DONE)
            return outcome;
        *done += piece;
        file->size = MAX(file->size, in_file + piece);
    }
    return FILE_DONE;
}

/* What lies between a file's end and the end of its last page must read as zeroes, though it may
 * have been written before the file was shortened, or through a mapping. */
static MAY_SLEEP enum file_outcome zero_after(struct file *file, uint32_t end)
{
    static uint8_t zeroes[PAGE_SIZE];
    uint32_t size = page_up(end) - end;
    const pte_t *pte = find_pte(file->directory, page_down(end));
    if (size == 0 || !pte)
        return FILE_DONE;
    struct frame *frame = pte_frame(*pte);
    if (file->is_memory || (frame ? frame->slot : *pte & PTE_SWAPPED))
        return copy_piece(file, end, zeroes, size, TO_FILE);

    /* The page has no slot, and needs none: if it is evicted, it will be filled just like this. */
    if (frame)
        memset((uint8_t *)frame_contents(frame) + end % PAGE_SIZE, 0, size);
    return FILE_DONE;
}

MAY_SLEEP enum file_outcome file_read(struct file *file, uint32_t offset, uint32_t to,
                                      uint32_t size, uint32_t *done)
{
    size = offset < file->size ? MIN(size, file->size - offset) : 0;
    return copy_all(file, offset, to, size, done, FROM_FILE);
}

MAY_SLEEP enum file_outcome file_write(struct file *file, uint32_t offset, uint32_t from,
                                       uint32_t size, uint32_t *done)
{
    *done = 0;
    enum file_outcome outcome = offset > file->size ? zero_after(file, file->size) : FILE_DONE;
    return outcome == FILE_DONE ? copy_all(file, offset, from, size, done, TO_FILE) : outcome;
}

/* Finds a busy frame in the range. Its page cannot be discarded while another thread is filling or
 * evicting it. */
static struct frame *frame_in_transit(const struct space *space, uint32_t start, uint32_t end)
{
    for_each_pte (pte, address, space, start, end)
        if (pte_frame(*pte) && pte_frame(*pte)->state == FRAME_BUSY)
            return pte_frame(*pte);
    return NULL;
}

/* Discards the pages past the end of the file, and the private copies that processes have made of
 * them. If it meets a busy frame, it returns that frame. The caller must then wait and try
 * again. */
static struct frame *discard_past_end(struct file *file)
{
    uint32_t pages = page_up(file->size) / PAGE_SIZE;
    for_each_space (space) {
        for_each_region (region, space, 0, KERNEL_BASE) {
            if (region->mapped_file != file || file_page_at(region, region->end) <= pages)
                continue;
            uint32_t start = region->start + (pages - MIN(pages, region->first_page)) * PAGE_SIZE;
            struct frame *busy = frame_in_transit(space, start, region->end);
            if (busy)
                return busy;
            discard_pages(space, start, region->end);
        }
    }
    struct frame *busy = frame_in_transit(&file->space, pages * PAGE_SIZE, KERNEL_BASE);
    if (!busy)
        discard_pages(&file->space, pages * PAGE_SIZE, KERNEL_BASE);
    return busy;
}

MAY_SLEEP enum file_outcome file_resize(struct file *file, uint32_t size)
{
    if (size == file->size)
        return FILE_DONE;
    enum file_outcome outcome = zero_after(file, MIN(size, file->size));
    if (outcome != FILE_DONE)
        return outcome;
    bool shrinks = size < file->size;
    file->changed = true;
    file->size = size;
    file->at_first.file_size = MIN(file->at_first.file_size, size);
    for (struct frame *busy; shrinks && (busy = discard_past_end(file));)
        wait_for_frame(busy);
    return FILE_DONE;
}

/* A page gets its slot when it is first written, so copy one of its bytes onto itself. */
MAY_SLEEP enum file_outcome file_reserve(struct file *file, uint32_t start, uint32_t end)
{
    uint32_t old_size = file->size;
    enum file_outcome outcome = file_resize(file, MAX(old_size, end));
    for (uint32_t page = page_down(start); outcome == FILE_DONE && page < end; page += PAGE_SIZE)
        outcome = copy_piece(file, page, (void *)TRANSFER_ADDRESS, 1, TO_FILE);
    if (outcome != FILE_DONE)
        file_resize(file, old_size);
    return outcome;
}
