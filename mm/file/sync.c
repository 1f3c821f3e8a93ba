/* Queues all the writes before it waits for any, so that they can share disk commands. */
#include "mm/file/sync.h"
#include "mm/reverse_map.h"
#include "mm/space/directories.h"
#include "mm/swap/queue.h"

/* Waits until neither the disk nor another thread is using the page's frame. Returns that frame, or
 * NULL if the page has none. */
static MAY_SLEEP struct frame *frame_at_rest(const pte_t *entry)
{
    struct frame *frame;
    while ((frame = pte_frame(*entry)) && (frame->transfer || frame->state == FRAME_BUSY)) {
        swap_start();
        wait_for_frame(frame);
    }
    return frame;
}

MAY_SLEEP bool file_sync(struct file *file, uint32_t first, uint32_t end)
{
    if (file->is_memory)
        return true;
    uint32_t start = MIN(first, KERNEL_BASE / PAGE_SIZE) * PAGE_SIZE;
    uint32_t limit = MIN(end, KERNEL_BASE / PAGE_SIZE) * PAGE_SIZE;
    bool all_written = true;

    for_each_pte (entry, offset, &file->space, start, limit) {
        struct frame *frame = frame_at_rest(entry);
        if (frame && is_modified(frame) && swap_can_take(frame))
            swap_queue_write(frame);
        else if (frame && is_modified(frame))
            all_written = false;
    }
    for_each_pte (entry, offset, &file->space, start, limit) {
        const struct frame *frame = frame_at_rest(entry);
        if (frame && !frame->slot && is_modified(frame)) /* the write was given up */
            all_written = false;
    }
    return all_written;
}
