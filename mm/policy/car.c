/* CAR, Clock with Adaptive Replacement (Bansal and Modha, 2004): one clock for pages used once and
 * one for pages used again. A fault on a ghost of either wins that clock more frames. */
#include "mm/policy/common/discount.h"
#include "mm/policy/common/ghosts.h"
#include "mm/policy/common/share.h"
#include "mm/policy/common/sweep.h"
#include "policy.h"

static struct queue recent, frequent;                /* the paper's T1 and T2 */
static struct ghosts recent_ghosts, frequent_ghosts; /* B1 and B2 */
static uint32_t recent_target;                       /* p */

static void init(void)
{
    queue_init(&recent, frame_count);
    queue_init(&frequent, frame_count);

    /* One more, since the victim becomes a ghost before on_load makes room for it. */
    ghosts_init(&recent_ghosts, this_share.size + 1);
    ghosts_init(&frequent_ghosts, this_share.size + 1);
}

/* Stops with NO_FRAME once the clock is shorter than the length given. */
static frame_t sweep_recent(uint32_t shortest)
{
    while (recent.length >= shortest) {
        frame_t frame = turn_to_evictable(&recent);
        if (frame == NO_FRAME || !take_reference(frame))
            return frame;
        change_queue(frame, &recent, &frequent);
    }
    return NO_FRAME;
}

static frame_t choose_victim(void)
{
    frame_t victim = sweep_recent(MAX(recent_target, 1));

    /* A second round is needed only if nothing in the frequent clock is evictable. */
    while (victim == NO_FRAME && (victim = turn_to_unreferenced(&frequent)) == NO_FRAME)
        victim = sweep_recent(1);
    explain("frame %u has R=0 in %s; T1 holds %u pages and its target is %u", victim,
            queue_contains(&recent, victim) ? "T1" : "T2", recent.length, recent_target);
    return victim;
}

/* If the page is among these ghosts, takes it out and returns how far to move the target: the
 * fewer they are beside the others, the more a fault on one of them says. Otherwise 0. */
static uint32_t weigh_ghost(page_t page, struct ghosts *these, const struct ghosts *others)
{
    uint32_t count = ghost_count(these);
    return ghost_take(these, page) == NO_GHOST ? 0 : MAX(ghost_count(others) / count, 1);
}

/* T1 and B1 together stay within the number of frames, and all four lists within twice that. */
static void make_room_for_new_page(void)
{
    uint32_t used_once = recent.length + ghost_count(&recent_ghosts);
    uint32_t used_again = frequent.length + ghost_count(&frequent_ghosts);
    if (used_once >= this_share.size)
        ghost_remove(&recent_ghosts, oldest_ghost(&recent_ghosts));
    else if (used_once + used_again >= 2 * this_share.size)
        ghost_remove(&frequent_ghosts, oldest_ghost(&frequent_ghosts));
}

static void on_load(frame_t frame)
{
    uint32_t up = weigh_ghost(frame_page(frame), &recent_ghosts, &frequent_ghosts);
    uint32_t down = weigh_ghost(frame_page(frame), &frequent_ghosts, &recent_ghosts);
    recent_target = MIN(recent_target + up, this_share.size);
    recent_target -= MIN(down, recent_target);

    if (!up && !down)
        make_room_for_new_page();
    queue_append(up || down ? &frequent : &recent, frame);
    discount_if_loading_sets_r(frame);
}

static void on_remove(frame_t frame, enum removal why)
{
    bool is_recent = queue_contains(&recent, frame);
    queue_remove(is_recent ? &recent : &frequent, frame);
    if (why == REMOVED_AS_VICTIM)
        ghost_add(is_recent ? &recent_ghosts : &frequent_ghosts, frame_page(frame));
}

static void describe(frame_t frame, char *text, size_t size)
{
    format(text, size, "%s", queue_contains(&recent, frame) ? "T1" : "T2");
}

static void describe_more(frame_t frame, char *text, size_t size)
{
    if (frame == NO_FRAME)
        format(text, size, "The target size of T1 is %u.", recent_target);
    else
        queue_describe(queue_contains(&recent, frame) ? &recent : &frequent, frame, text, size);
}

static frame_t hand_position(void)
{
    return queue_head(recent.length >= MAX(recent_target, 1) ? &recent : &frequent);
}

static void check(void)
{
    CHECK_SHARED_OUT(&recent, &frequent);
    ghosts_check(&recent_ghosts);
    ghosts_check(&frequent_ghosts);
    uint32_t used_once = recent.length + ghost_count(&recent_ghosts);
    uint32_t all = used_once + frequent.length + ghost_count(&frequent_ghosts);
    require(used_once <= this_share.size && all <= 2 * this_share.size,
            "T1 and B1 hold %u pages and all four lists %u, with %u frames", used_once, all,
            this_share.size);
}

POLICY(car, .summary = "Two clocks, for pages used once and used again, sized by their ghosts",
       .hardware = "R bit", .cost = "O(1) a fault, amortised", .init = init,
       .on_fault = discount_last_load, .choose_victim = choose_victim, .on_load = on_load,
       .on_remove = on_remove, .describe = describe, .describe_more = describe_more,
       .hand = hand_position, .check = check, .table_note = discount_note,
       .per_share = {PER_SHARE(recent), PER_SHARE(frequent), PER_SHARE(recent_ghosts),
                     PER_SHARE(frequent_ghosts), PER_SHARE(recent_target)});
