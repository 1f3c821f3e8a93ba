/* Each instruction that faults gets a number, called a ticket, and writes it into the frames that
 * it pins. A frame is pinned only while its process still has that ticket. So a process unpins all
 * its frames at once by dropping the ticket.
 *
 * Later tickets are larger, and ticket % MAX_PROCESSES is the number of the process. */
#include "mm/pinning/pins.h"

static struct {
    struct instruction instruction;
    uint64_t ticket; /* 0 if it has pinned nothing */
    struct thread *thread;
    bool faulted_since_tick;
} pinners[MAX_PROCESSES];

bool is_same_instruction(struct instruction *last, const struct trap_frame *trap)
{
    const uint32_t now[] = {trap->eip, trap->eax, trap->ebx,
                            trap->ecx, trap->edx, trap->esi,
                            trap->edi, trap->ebp, from_user(trap) ? trap->esp : 0};
    bool same = true;
    for (size_t i = 0; i < COUNT_OF(now); i++) {
        same &= last->registers[i] == now[i];
        last->registers[i] = now[i];
    }
    return same;
}

void pins_begin(const struct space *space, const struct trap_frame *trap)
{
    static uint64_t tickets;
    if (!trap || !is_same_instruction(&pinners[space->number].instruction, trap))
        unpin_frames(space);
    if (!pinners[space->number].ticket)
        pinners[space->number].ticket = ++tickets * MAX_PROCESSES + space->number;
    pinners[space->number].faulted_since_tick = true;
    pinners[space->number].thread = current_thread;
    current_thread->has_pins = true;
}

void pin_frame(struct frame *frame, const struct space *space)
{
    uint64_t ticket = pinners[space->number].ticket;
    if (!frame_pinner(frame) || ticket < frame->pin || time_is_references())
        frame->pin = ticket;
}

void unpin_frames(const struct space *space)
{
    if (pinners[space->number].ticket)
        pinners[space->number].thread->has_pins = false;
    pinners[space->number].ticket = 0;
    wake_any_frame_waiters();
}

void pins_tick(const struct space *space)
{
    if (!pinners[space->number].faulted_since_tick)
        unpin_frames(space);
    pinners[space->number].faulted_since_tick = false;
}

const struct space *frame_pinner(const struct frame *frame)
{
    unsigned number = frame->pin % MAX_PROCESSES;
    return frame->pin && pinners[number].ticket == frame->pin ? &spaces[number] : NULL;
}

bool may_break_pins(const struct space *space)
{
    if (time_is_references())
        return true; /* nobody else runs until this fault is over */
    for (unsigned i = 0; i < MAX_PROCESSES; i++)
        if (pinners[i].ticket && pinners[i].ticket < pinners[space->number].ticket)
            return false;
    return true;
}
