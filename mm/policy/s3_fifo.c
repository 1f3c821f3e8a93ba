/* S3-FIFO (Yang et al., 2023): a small queue weeds out the pages that are used only once. A page
 * enters the main queue if it is used again while in the small one, or while it is a ghost. */
#include "mm/policy/common/discount.h"
#include "mm/policy/common/ghosts.h"
#include "mm/policy/common/share.h"
#include "mm/policy/common/sweep.h"
#include "policy.h"

static struct queue small_queue, main_queue;
static struct ghosts ghosts;
static uint32_t small_share;

static void init(void)
{
    small_share = MAX(this_share.size / 10, 1);
    queue_init(&small_queue, frame_count);
    queue_init(&main_queue, frame_count);
    ghosts_init(&ghosts, MAX(this_share.size - small_share, 1));
}

static frame_t sweep_small(void)
{
    frame_t frame;
    while ((frame = turn_to_evictable(&small_queue)) != NO_FRAME && take_reference(frame))
        change_queue(frame, &small_queue, &main_queue);
    return frame;
}

static frame_t choose_victim(void)
{
    frame_t victim = small_queue.length >= small_share ? sweep_small() : NO_FRAME;

    /* A second round is needed only if nothing in the main queue is evictable. */
    while (victim == NO_FRAME && (victim = turn_to_unreferenced(&main_queue)) == NO_FRAME)
        victim = sweep_small();
    explain("frame %u reached the head of the %s queue with R=0", victim,
            queue_contains(&small_queue, victim) ? "small" : "main");
    return victim;
}

static void on_load(frame_t frame)
{
    bool returned = ghost_take(&ghosts, frame_page(frame)) != NO_GHOST;
    queue_append(returned ? &main_queue : &small_queue, frame);
    discount_later(frame);
}

static void on_remove(frame_t frame, enum removal why)
{
    bool in_small = queue_contains(&small_queue, frame);
    queue_remove(in_small ? &small_queue : &main_queue, frame);
    if (in_small && why == REMOVED_AS_VICTIM)
        ghost_add(&ghosts, frame_page(frame));
}

static void describe(frame_t frame, char *text, size_t size)
{
    format(text, size, "%s", queue_contains(&small_queue, frame) ? "small" : "main");
}

static void describe_more(frame_t frame, char *text, size_t size)
{
    if (frame == NO_FRAME)
        format(text, size, "The small queue's share is %u.", small_share);
    else
        queue_describe(queue_contains(&small_queue, frame) ? &small_queue : &main_queue, frame,
                       text, size);
}

static frame_t hand_position(void)
{
    return queue_head(small_queue.length >= small_share ? &small_queue : &main_queue);
}

static void check(void)
{
    CHECK_SHARED_OUT(&small_queue, &main_queue);
    ghosts_check(&ghosts);
}

POLICY(s3_fifo, .summary = "A small FIFO filters out pages used once; the rest get second chances",
       .hardware = "R bit", .cost = "O(1) a fault, amortised", .init = init,
       .on_fault = discount_last_load, .choose_victim = choose_victim, .on_load = on_load,
       .on_remove = on_remove, .describe = describe, .describe_more = describe_more,
       .hand = hand_position, .check = check,
       .per_share = {PER_SHARE(small_queue), PER_SHARE(main_queue), PER_SHARE(ghosts),
                     PER_SHARE(small_share)});
