/* The order of these steps is the one that docs/policies.md gives, and the simulator follows. */
#include "mm/time/virtual_time.h"
#include "mm/observe/events.h"
#include "mm/observe/result.h"
#include "mm/policy/common/registry.h"
#include "mm/reverse_map.h"
#include "mm/swap/queue.h"

static uint64_t references_settled;

static void tick(void)
{
    counts.ticks++;
    POLICY_HOOK(on_tick);
    if (time_is_references())
        swap_halt_until_idle();
    announce(EVENT_TICK);
}

void sample_resident_set(struct space *space, uint32_t weight)
{
    space->usage.resident_sum += (uint64_t)space->resident * weight;
    space->usage.resident_samples += weight;
    counts.resident_sum += (uint64_t)counts.resident * weight;
    counts.resident_samples += weight;
}

void time_tick(struct space *running)
{
    if (running) {
        running->time++;
        quantum_expired = true;
    }
    tick();
}

void reference_begin(struct space *space)
{
    counts.refs++;
    space->time++;
}

static struct frame *resident_frame(const struct space *space, uint32_t page)
{
    const pte_t *pte = find_pte(space->directory, page);
    struct frame *frame = pte ? pte_frame(*pte) : NULL;
    return frame && frame->state == FRAME_IN_USE ? frame : NULL;
}

static void complete(const struct frame *frame, page_t page, uint32_t address, bool write)
{
    POLICY_HOOK(on_reference, frame_number(frame));
    swap_halt_until_idle();
    announce(EVENT_REFERENCE, .page = page, .frame = frame_number(frame), .address = address,
             .write = write);
}

void reference_end_in(const struct frame *frame, page_t page, bool write)
{
    complete(frame, page, 0, write);
}

void reference_end(struct space *space, uint32_t page, bool write)
{
    const struct frame *frame = resident_frame(space, page);
    if (frame) /* otherwise the page has been evicted since it was made visible */
        complete(frame, frame->file ? frame->page : page_of(space, page), page, write);
}

void apply_loadref(struct space *space, uint32_t page)
{
    struct frame *frame = options.loadref == 0 ? resident_frame(space, page) : NULL;
    if (frame)
        clear_referenced(frame);
}

void time_catch_up(struct space *space)
{
    static uint32_t since_tick;
    for (; references_settled < counts.refs; references_settled++) {
        if (++since_tick == options.tick) {
            since_tick = 0;
            tick();
        }
        sample_resident_set(space, 1);
    }
}
