/* Clock on both bits (Stallings): of the unused pages, a clean one goes first, to save a write. */
#include "policy.h"

static frame_t hand;

static frame_t advance_hand(void)
{
    frame_t frame = hand;
    hand = frame_after(hand);
    return frame;
}

/* One turn, which changes nothing. */
static frame_t find_unused_and_clean(void)
{
    for (frame_t passed = 0; passed < frame_count; passed++) {
        frame_t frame = advance_hand();
        if (frame_evictable(frame) && !frame_referenced(frame) && !frame_modified(frame))
            return frame;
    }
    return NO_FRAME;
}

/* One turn, which clears R as it passes. */
static frame_t find_unused(void)
{
    for (frame_t passed = 0; passed < frame_count; passed++) {
        frame_t frame = advance_hand();
        if (!frame_evictable(frame))
            continue;
        if (!frame_referenced(frame))
            return frame;
        frame_clear_referenced(frame);
    }
    return NO_FRAME;
}

/* Ends within four turns: the second clears every R bit. */
static frame_t choose_victim(void)
{
    for (unsigned turn = 1;; turn++) {
        frame_t victim = turn % 2 ? find_unused_and_clean() : find_unused();
        if (victim != NO_FRAME) {
            explain("frame %u has R=0 and M=%d, found on turn %u of the hand", victim,
                    frame_modified(victim), turn);
            return victim;
        }
    }
}

static frame_t hand_position(void)
{
    return hand;
}

static void set_hand(frame_t frame)
{
    hand = frame;
}

POLICY(clock_rm, .summary = "Clock that prefers a clean page to a modified one",
       .other_names = "enhanced-clock enhanced-second-chance", .hardware = "R and M bits",
       .cost = "O(frames) a fault, at worst", .choose_victim = choose_victim, .hand = hand_position,
       .set_hand = set_hand, .per_share = {PER_SHARE(hand)});
