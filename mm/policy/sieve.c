/* SIEVE (Zhang et al., 2024): Clock, but a new page joins the end of the queue instead of taking
 * the victim's place. Survivors gather at the old end, and the hand meets new pages soon. */
#include "mm/policy/common/discount.h"
#include "mm/policy/common/sweep.h"
#include "policy.h"

static struct queue pages;      /* in order of loading, which never changes */
static frame_t hand = NO_FRAME; /* NO_FRAME: it starts again from the oldest page */

static void init(void)
{
    queue_init(&pages, frame_count);
}

static frame_t hand_position(void)
{
    return hand == NO_FRAME ? queue_head(&pages) : hand;
}

static void set_hand(frame_t frame)
{
    if (queue_contains(&pages, frame))
        hand = frame;
}

static frame_t choose_victim(void)
{
    for (uint32_t spared = 0;;) {
        frame_t frame = hand_position();
        hand = queue_next(&pages, frame);
        if (!frame_evictable(frame))
            continue;
        if (!take_reference(frame)) {
            explain("frame %u has R=0; the hand cleared R on %u before it", frame, spared);
            return frame;
        }
        spared++;
    }
}

static void on_load(frame_t frame)
{
    queue_append(&pages, frame);
    discount_if_loading_sets_r(frame);
}

static void on_remove(frame_t frame, enum removal why)
{
    (void)why;
    if (hand == frame)
        hand = queue_next(&pages, frame);
    queue_remove(&pages, frame);
}

static void describe(frame_t frame, char *text, size_t size)
{
    queue_describe(&pages, frame, text, size);
}

static void check(void)
{
    queue_check_frames(&pages);
    require(hand == NO_FRAME || frame_in_use(hand), "the hand is at frame %u, which is free", hand);
}

POLICY(sieve, .summary = "A hand sifts a queue; survivors stay put and new pages join the end",
       .hardware = "R bit", .cost = "O(1) a fault, amortised", .init = init,
       .on_fault = discount_last_load, .choose_victim = choose_victim, .on_load = on_load,
       .on_remove = on_remove, .describe = describe, .hand = hand_position, .check = check,
       .table_note = discount_note, .set_hand = set_hand,
       .per_share = {PER_SHARE(pages), PER_SHARE(hand)});
