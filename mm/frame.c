/* The frame table, the free frames, and waiting for a frame. */
#include "mm/frame.h"
#include "mm/kernel_memory.h"
#include "mm/swap.h"

struct frame *frames;
uint32_t free_frame_count, busy_frame_count;

static uint32_t first_physical;
static uint32_t *taken;     /* one bit for each frame */
static frame_t lowest_free; /* none below it is free */
static struct thread_queue waiting_for_any;

void frames_init(uint32_t count, uint32_t physical)
{
    first_physical = physical;
    frames = allocate(count, sizeof *frames);
    taken = allocate(count / 32 + 1, sizeof *taken);
    free_frame_count = count;
}

uint32_t frame_physical(const struct frame *frame)
{
    return first_physical + frame_number(frame) * PAGE_SIZE;
}

void *frame_contents(const struct frame *frame)
{
    return physical_to_kernel(frame_physical(frame));
}

struct frame *pte_frame(pte_t entry)
{
    if (!(entry & (PTE_PRESENT | PTE_HIDDEN)))
        return NULL;
    if (pte_address(entry) < first_physical) /* an unpaged region's page is in kernel memory */
        return NULL;
    return &frames[(pte_address(entry) - first_physical) / PAGE_SIZE];
}

struct frame *frame_allocate(void)
{
    if (free_frame_count == 0)
        return NULL;
    uint32_t word = lowest_free / 32;
    while (taken[word] == UINT32_MAX)
        word++;
    frame_t number = word * 32 + (frame_t)__builtin_ctz(~taken[word]); /* its lowest 0 bit */

    taken[word] |= 1u << number % 32;
    free_frame_count--;
    lowest_free = free_frame_count ? number + 1 : frame_count;
    frames_ever_used = MAX(frames_ever_used, number + 1); /* searches need go no further */
    frame_set_state(&frames[number], FRAME_BUSY);
    return &frames[number];
}

void frame_free(struct frame *frame)
{
    frame_t number = frame_number(frame);
    require(frame->state != FRAME_FREE, "frame %u is being freed twice", number);
    require(!frame->sharers, "frame %u is being freed, but is mapped at 0x%08x", number,
            frame->address);
    require(!frame->transfer, "frame %u is being freed, but the disk is using it", number);
    if (frame->slot)
        slot_release(frame->slot);
    frame_set_state(frame, FRAME_FREE);
    frame->slot = NO_SLOT;
    frame->referenced = frame->modified = false;
    frame->pin = 0;

    taken[number / 32] &= ~(1u << number % 32);
    lowest_free = MIN(lowest_free, number);
    free_frame_count++;
}

void frame_set_state(struct frame *frame, enum frame_state state)
{
    if (frame->state == FRAME_BUSY)
        busy_frame_count--;
    if (state == FRAME_BUSY)
        busy_frame_count++;
    frame->state = state;
    wake_frame_waiters(frame);
}

/* In a replay or an exact run, the disk's speed must not decide which process runs next. So there
 * the CPU halts until an interrupt comes, and no other thread runs during the wait. */
static MAY_SLEEP void wait_on(struct thread_queue *queue)
{
    might_sleep();
    if (time_is_references())
        wait_for_interrupt();
    else
        thread_sleep_with_pins(queue); /* sleeps */
}

MAY_SLEEP void wait_for_frame(struct frame *frame)
{
    wait_on(&frame->waiters); /* sleeps */
}

MAY_SLEEP void wait_for_any_frame(void)
{
    wait_on(&waiting_for_any); /* sleeps */
}

void wake_frame_waiters(struct frame *frame)
{
    if (frame->waiters.first)
        thread_wake_all(&frame->waiters);
    wake_any_frame_waiters();
}

void wake_any_frame_waiters(void)
{
    if (waiting_for_any.first)
        thread_wake_all(&waiting_for_any);
}
