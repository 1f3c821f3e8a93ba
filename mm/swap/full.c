/* When swap is full, a resident page gives up its slot, so that it does not use both a frame and a
 * slot. */
#include "mm/file/file.h"
#include "mm/observe/result.h"
#include "mm/swap/queue.h"

/* A file's page always keeps its slot. This frees at most one slot for each fault, because
 * otherwise a policy that cleans pages early would lose each slot as soon as its page became clean.
 */
void make_room_in_swap(void)
{
    static frame_t rover;
    static uint64_t last_fault;
    if (slots.free || last_fault == counts.faults || !swap_is_writable())
        return;
    for (frame_t tried = 0; tried < frames_ever_used; tried++) {
        struct frame *frame = &frames[rover];
        if (frame->state == FRAME_IN_USE && frame->slot && !frame->transfer &&
            (!frame->file || file_of_space(frame->file)->is_memory)) {
            last_fault = counts.faults;
            slot_release(frame->slot);
            frame->slot = NO_SLOT;
            frame->modified = true;
            return;
        }
        rover = rover + 1 < frames_ever_used ? rover + 1 : 0;
    }
}
