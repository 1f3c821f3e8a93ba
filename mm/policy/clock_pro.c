/* CLOCK-Pro (Jiang, Chen and Zhang, 2005): only cold pages are evicted. A cold page turns hot if it
 * is used again during its test period, which lasts, in memory or out, until the hot hand passes.
 *
 * The paper keeps every page on one list with three hands. Here each hand is the head of a queue of
 * its own, and a page's place on that list is a number, so no hand steps over another's pages. */
#include "lib/string.h"
#include "mm/policy/common/discount.h"
#include "mm/policy/common/ghosts.h"
#include "mm/policy/common/share.h"
#include "mm/policy/common/sweep.h"
#include "policy.h"

static struct queue hot, cold;
static struct queue in_test; /* some of the cold */
static struct ghosts ghosts; /* evicted during their test periods */
static uint64_t *place, *ghost_place, places_given;
static uint32_t cold_target, least_cold;
static bool has_evicted;

static uint32_t cold_percent;
POLICY_OPTION(cold_percent, "cold-percent", 0, 100,
              "clock-pro's share of frames for cold pages (0: it adapts)");

static void init(void)
{
    queue_init(&hot, frame_count);
    queue_init(&cold, frame_count);
    queue_init(&in_test, frame_count);
    ghosts_init(&ghosts, this_share.size);
    place = allocate(frame_count, sizeof *place);
    ghost_place = allocate(this_share.size, sizeof *ghost_place);
    cold_target = least_cold = MAX(this_share.size * MAX(cold_percent, 1) / 100, 1);
}

/* A page that passes its test argues for more cold frames, and one that fails for fewer. */
static void count_test(bool passed)
{
    if (cold_percent)
        return;
    if (passed && cold_target + least_cold < this_share.size)
        cold_target++;
    if (!passed && cold_target > least_cold)
        cold_target--;
}

static void put_last(frame_t frame, struct queue *queue)
{
    place[frame] = ++places_given;
    queue_append(queue, frame);
}

static void start_test(frame_t frame)
{
    put_last(frame, &cold);
    queue_append(&in_test, frame);
}

static void forget_oldest_ghost(void)
{
    ghost_remove(&ghosts, oldest_ghost(&ghosts));
    count_test(false);
}

/* The hot hand moves up to the oldest hot page, and ends the test of each cold page on its way. */
static void end_old_tests(void)
{
    uint64_t hand = hot.length ? place[queue_head(&hot)] : 0;
    while (ghost_count(&ghosts) && ghost_place[oldest_ghost(&ghosts)] < hand)
        forget_oldest_ghost();
    while (in_test.length && place[queue_head(&in_test)] < hand) {
        queue_remove(&in_test, queue_head(&in_test));
        count_test(false);
    }
}

static void step_hot_hand(void)
{
    frame_t frame = queue_head(&hot);
    queue_remove(&hot, frame);
    put_last(frame, take_reference(frame) ? &hot : &cold);
    end_old_tests();
}

static void promote(frame_t frame)
{
    count_test(true);
    put_last(frame, &hot);
    while (hot.length + cold_target > this_share.size)
        step_hot_hand();
}

/* Takes a page off the cold queues, and returns whether it was in its test period. */
static bool leave_cold(frame_t frame)
{
    bool tested = queue_contains(&in_test, frame);
    queue_remove(&cold, frame);
    if (tested)
        queue_remove(&in_test, frame);
    return tested;
}

/* For when no cold page is evictable. Then a hot one is, and this turns the hot hand until that
 * page, or another that is evictable, has gone cold. */
static void cool_evictable_page(void)
{
    for (;;) {
        frame_t frame = queue_head(&hot);
        step_hot_hand();
        if (queue_contains(&cold, frame) && frame_evictable(frame))
            return;
    }
}

static frame_t choose_victim(void)
{
    for (;;) {
        frame_t frame = turn_to_evictable(&cold);
        if (frame == NO_FRAME) {
            cool_evictable_page();
        } else if (!take_reference(frame)) {
            explain("frame %u is cold and has R=0; %u pages are cold and the target is %u", frame,
                    cold.length, cold_target);
            return frame;
        } else if (leave_cold(frame)) {
            promote(frame);
        } else {
            start_test(frame);
        }
    }
}

static void on_load(frame_t frame)
{
    if (ghost_take(&ghosts, frame_page(frame)) != NO_GHOST)
        promote(frame);
    else if (!has_evicted && hot.length + cold_target < this_share.size)
        put_last(frame, &hot);
    else
        start_test(frame);
    discount_later(frame);
}

static void on_remove(frame_t frame, enum removal why)
{
    has_evicted |= why == REMOVED_AS_VICTIM;
    if (queue_contains(&hot, frame)) {
        queue_remove(&hot, frame);
    } else if (leave_cold(frame) && why == REMOVED_AS_VICTIM) {
        if (ghost_count(&ghosts) == this_share.size)
            forget_oldest_ghost(); /* the paper's third hand */
        ghost_place[ghost_add(&ghosts, frame_page(frame))] = place[frame];
    }
}

static void describe(frame_t frame, char *text, size_t size)
{
    const char *if_cold = queue_contains(&in_test, frame) ? "test" : "cold";
    format(text, size, "%s", queue_contains(&hot, frame) ? "hot" : if_cold);
}

static void describe_more(frame_t frame, char *text, size_t size)
{
    if (frame != NO_FRAME) {
        queue_describe(queue_contains(&hot, frame) ? &hot : &cold, frame, text, size);
        format(text + strlen(text), size - strlen(text), ", place %llu", U64(place[frame]));
        return;
    }
    size_t length =
        format(text, size,
               "Of %u frames, the cold target is %u, and never below %u. "
               "The ghosts' places, oldest first:%s",
               this_share.size, cold_target, least_cold, ghost_count(&ghosts) ? "" : " none");
    for_each_in_queue (ghost, &ghosts.order)
        length += format(text + length, size - length, " %llu", U64(ghost_place[ghost]));
}

static frame_t cold_hand(void)
{
    return queue_head(&cold);
}

static void check(void)
{
    CHECK_SHARED_OUT(&hot, &cold);
    ghosts_check(&ghosts);
    for_each_in_queue (frame, &in_test)
        require(queue_contains(&cold, frame), "frame %u is in its test period but not cold", frame);
    require(hot.length + cold_target <= this_share.size,
            "%u hot pages leave no room for %u cold ones", hot.length, cold_target);
}

POLICY(clock_pro, .summary = "Evicts cold pages; one that is reused soon enough turns hot",
       .options = "cold-percent", .hardware = "R bit", .cost = "O(1) a fault, amortised",
       .init = init, .on_fault = discount_last_load, .choose_victim = choose_victim,
       .on_load = on_load, .on_remove = on_remove, .describe = describe,
       .describe_more = describe_more, .hand = cold_hand, .check = check,
       .per_share = {PER_SHARE(hot), PER_SHARE(cold), PER_SHARE(in_test), PER_SHARE(ghosts),
                     PER_SHARE(ghost_place), PER_SHARE(cold_target), PER_SHARE(least_cold),
                     PER_SHARE(has_evicted)});
