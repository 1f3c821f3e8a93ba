/* Labs 4, 5, 6 and 8: a policy on a table whose frame numbers need more than 16 bits. A drill would
 * take too long there, so these rules follow a short script. */
#include "labs/rules/made_up_frames.h"
#include "mm/policy/common/registry.h"

#define LEAST_FRAMES 66000
#define PINNED_BELOW 300 /* these frames are in use too, so that a count needs more than 8 bits */

/* The evictable frames. In 8 bits all their numbers are alike, and in 16 bits two pairs are. */
static const frame_t open_frames[] = {3, 259, 65539, 65795};
#define OPEN_FRAMES COUNT_OF(open_frames)

static void begin(void)
{
    if (frame_count < LEAST_FRAMES)
        bad_input("these rules need at least %u frames", LEAST_FRAMES);
    made_up_frames = allocate(frame_count, sizeof *made_up_frames);
    drill_is_on = true;
    POLICY_HOOK(on_process_start, 0);
}

static void refer(frame_t frame)
{
    made_up.time[0]++;
    made_up_frames[frame].referenced = true;
    questions_asked = 0;
    if (policy->needs_exact)
        POLICY_HOOK(on_reference, frame);
}

static void load(frame_t frame, bool pinned)
{
    static uint32_t loads;
    loads++;
    frames_ever_used = MAX(frames_ever_used, frame + 1);
    made_up_frames[frame] =
        (struct made_up_frame){true, .pinned = pinned, .page = loads, .load_order = loads};
    questions_asked = 0;
    POLICY_HOOK(on_load, frame);
}

static void load_all(void)
{
    begin();
    trying("%s's on_load(), for frames 0 to %u, and for frames %u and %u.", policy->name,
           PINNED_BELOW - 1, open_frames[2], open_frames[3]);
    for (frame_t frame = 0; frame < PINNED_BELOW; frame++)
        load(frame, frame != open_frames[0] && frame != open_frames[1]);
    load(open_frames[2], false);
    load(open_frames[3], false);
}

static frame_t choose(void)
{
    questions_asked = 0;
    frame_t victim = policy->choose_victim();
    expect(victim < frame_count && is_evictable(&made_up_frames[victim]),
           "It chose frame %d, which is not evictable.", (int)victim);
    return victim;
}

static void remove_page(frame_t frame)
{
    questions_asked = 0;
    POLICY_HOOK(on_remove, frame, REMOVED_AS_VICTIM);
    made_up_frames[frame] = (struct made_up_frame){0};
}

static void expect_victim(frame_t right)
{
    frame_t victim = choose();
    expect(victim == right, "It chose frame %u, and the rule gives frame %u.", victim, right);
    remove_page(victim);
    load(victim, false);
}

static void let_pages_grow_old(void)
{
    made_up.time[0] += options.tau + 1;
}

/* With R clear everywhere, these policies take the frames in the order in which they were loaded,
 * which here is also the order of the hand. */
static void try_order(void)
{
    for (unsigned turn = 0; turn <= OPEN_FRAMES; turn++) {
        trying("%s's choice number %u. Only frames %u, %u, %u and %u are evictable, and none has "
               "been used.",
               policy->name, turn + 1, open_frames[0], open_frames[1], open_frames[2],
               open_frames[3]);
        let_pages_grow_old();
        expect_victim(open_frames[turn % OPEN_FRAMES]);
    }
}

/* For every policy that prefers a page with R clear. */
static void try_unused_page(void)
{
    for (unsigned i = 0; i < OPEN_FRAMES - 1; i++)
        refer(open_frames[i]);
    let_pages_grow_old();
    if (policy->on_tick) {
        trying("%s's on_tick(), when frames %u, %u and %u have R set.", policy->name,
               open_frames[0], open_frames[1], open_frames[2]);
        policy->on_tick();
        for (unsigned i = 0; i < OPEN_FRAMES - 1; i++) {
            expect(!made_up_frames[open_frames[i]].referenced,
                   "It should have cleared R of frame %u.", open_frames[i]);
            refer(open_frames[i]);
        }
    }
    trying("%s's choice, when frame %u is the only evictable one that has not been used.",
           policy->name, open_frames[OPEN_FRAMES - 1]);
    expect_victim(open_frames[OPEN_FRAMES - 1]);

    trying("the same again, after a new page has been loaded into that frame.");
    for (unsigned i = 0; i < OPEN_FRAMES - 1; i++)
        refer(open_frames[i]);
    let_pages_grow_old();
    expect_victim(open_frames[OPEN_FRAMES - 1]);
}

static void try_last_resort(void)
{
    trying("%s's choice, when only frames %u and %u are evictable, and both have just been used.",
           policy->name, open_frames[2], open_frames[3]);
    made_up_frames[open_frames[0]].pinned = made_up_frames[open_frames[1]].pinned = true;
    refer(open_frames[2]);
    refer(open_frames[3]);
    choose();
}

RULES(many_frames_in_order)
{
    load_all();
    try_order();
    if (!same_name(policy->name, "fifo"))
        try_unused_page();
    try_last_resort();
}

/* Whatever the policy prefers, it must find the frames that are left. Only a few are loaded, since
 * a student's own policy may search a long table at each load. */
RULES(many_frames_legal)
{
    begin();
    for (unsigned i = 0; i < OPEN_FRAMES; i++) {
        trying("%s's on_load(), for frame %u.", policy->name, open_frames[i]);
        load(open_frames[i], false);
    }
    for (unsigned left = OPEN_FRAMES; left > 0; left--) {
        trying("%s's choice, when %u of frames %u, %u, %u and %u are still in use. All others are "
               "free.",
               policy->name, left, open_frames[0], open_frames[1], open_frames[2], open_frames[3]);
        for (unsigned i = 0; i < OPEN_FRAMES; i++)
            if (made_up_frames[open_frames[i]].in_use)
                refer(open_frames[i]);
        remove_page(choose());
    }
}

/* In 8 or 16 bits, the number of candidates is 1. */
RULES(many_frames_nru)
{
    const frame_t candidates = 65537;
    load_all();
    try_unused_page();
    for (frame_t frame = 0; frame < frame_count; frame++)
        if (made_up_frames[frame].in_use)
            remove_page(frame);
    trying("%s's choice among %u frames that are all alike, three times.", policy->name,
           candidates);
    for (frame_t frame = 0; frame < candidates; frame++)
        load(frame, false);
    frame_t first = choose(), second = choose(), third = first == second ? choose() : second;
    expect(first != third, "It chose frame %u each time. Each frame should be as likely as any.",
           first);
}

RULES(many_frames_released)
{
    load_all();
    trying("pff's on_fault() after a long gap. Frames %u and %u have R set, and %u and %u do not.",
           open_frames[0], open_frames[3], open_frames[1], open_frames[2]);
    refer(open_frames[0]);
    refer(open_frames[3]);
    let_pages_grow_old();
    POLICY_HOOK(on_fault, 0);
    for (unsigned i = 0; i < OPEN_FRAMES; i++) {
        const struct made_up_frame *frame = &made_up_frames[open_frames[i]];
        bool stays = i == 0 || i == 3;
        expect(frame->in_use == stays, "It should have %s frame %u.", stays ? "kept" : "released",
               open_frames[i]);
        expect(!frame->referenced, "It should have cleared R of frame %u.", open_frames[i]);
    }
}

/* A counter of 16 bits goes wrong here, whether it wraps round or stops at its largest value. */
RULES(many_ticks)
{
    static const uint32_t uses[] = {65550, 65540, 100};
    if (frame_count != COUNT_OF(uses))
        bad_input("these rules need frames=%u", (unsigned)COUNT_OF(uses));
    drill_is_on = true;
    trying("%s's choices, when frames 0, 1 and 2 have been used in %u, %u and %u ticks.",
           policy->name, uses[0], uses[1], uses[2]);
    for_all_frames (frame)
        load(frame, false);
    for (uint32_t tick = 0; tick < uses[0]; tick++) {
        for_all_frames (frame)
            made_up_frames[frame].referenced = tick < uses[frame];
        questions_asked = 0;
        POLICY_HOOK(on_tick);
    }
    expect_victim(2);
    made_up_frames[2].pinned = true;
    expect_victim(1);
}
