/* Plays the kernel's part towards a policy. */
#include "labs/rules/made_up_frames.h"
#include "lib/random.h"
#include "mm/policy/common/registry.h"

#define EVENTS       20000
#define ENOUGH_DRAWS 200 /* expected of a frame; half as many or more again is 7 sigma away */

static const struct referee *referee;
static struct random dice;

/* As the present hook began. */
static struct table before;
static const char *hook;
static char notes[MOST_FRAMES][48];

/* How often the nth of so many equal candidates was chosen. */
static uint32_t draws[MOST_FRAMES + 1][MOST_FRAMES];

static bool one_in(uint32_t chances)
{
    return random_below(&dice, chances) == 0;
}

static void tell_state(void)
{
    tell("Trying: %s's %s, in process %u, on these frames:\n", policy->name, hook, before.running);
    for_all_frames (number) {
        const struct made_up_frame *frame = &before.frames[number];
        if (!frame->in_use) {
            tell("  frame %u: free\n", number);
            continue;
        }
        notes[number][0] = '\0';
        if (referee->note)
            referee->note(&before, number, notes[number], sizeof notes[number]);
        tell("  frame %u: process %u, R=%u, M=%u%s%s\n", number, frame->owner, frame->referenced,
             frame->modified,
             frame->cleaning ? ", being cleaned"
             : frame->pinned ? ", pinned"
                             : "",
             notes[number]);
    }
}

static void begin(const char *name)
{
    hook = name;
    before = made_up;
    questions_asked = 0;
}

static void expect_table(const struct table *right)
{
    for_all_frames (number) {
        const struct made_up_frame *got = &made_up.frames[number], *wanted = &right->frames[number];
        expect(got->in_use == wanted->in_use, "It %s frame %u, which should %s.",
               got->in_use ? "kept" : "released", number, got->in_use ? "be released" : "stay");
        expect(got->cleaning == wanted->cleaning, "It should %shave begun to clean frame %u.",
               got->cleaning ? "not " : "", number);
        if (got->in_use && !referee->ignores_r)
            expect(got->referenced == wanted->referenced, "It should %shave cleared R of frame %u.",
                   got->referenced ? "" : "not ", number);
    }
}

static void judge(void (*rule)(struct table *table))
{
    struct table right = before;
    if (rule)
        rule(&right);
    if (referee->choose || rule)
        expect_table(&right);
}

static void judge_victim(frame_t chosen)
{
    struct table right = before;
    frame_set allowed = referee->choose(&right, &made_up, chosen);
    if (!allowed) {
        expect(chosen == NO_FRAME, "It chose frame %u, and should have returned NO_FRAME.", chosen);
    } else if (chosen == NO_FRAME || !(allowed >> chosen & 1)) {
        frame_t first = (frame_t)__builtin_ctz(allowed);
        tell_situation = NULL;
        tell_state();
        if (referee->diagnose && chosen != NO_FRAME)
            referee->diagnose(&before, chosen, first);
        broken("It chose frame %d, but it should have chosen frame %u%s.", (int)chosen, first,
               allowed & (allowed - 1) ? " or an equally good one" : "");
    } else {
        draws[__builtin_popcount(allowed)][__builtin_popcount(allowed & ((1u << chosen) - 1))]++;
    }
    expect_table(&right);
}

static void remove_page(frame_t frame, enum removal why)
{
    begin("on_remove()");
    POLICY_HOOK(on_remove, frame, why);
    judge(NULL);
    made_up.frames[frame] = (struct made_up_frame){0};
}

static void finish_cleaning(struct made_up_frame *frame)
{
    frame->modified &= !frame->cleaning;
    frame->cleaning = false;
}

static frame_t some_frame(bool (*wanted)(const struct made_up_frame *frame))
{
    frame_t start = random_below(&dice, frame_count);
    for_all_frames (step)
        if (wanted(&made_up.frames[(start + step) % frame_count]))
            return (start + step) % frame_count;
    return NO_FRAME;
}

static bool is_being_cleaned(const struct made_up_frame *frame)
{
    return frame->cleaning;
}

static void evict_one(void)
{
    for (;;) {
        frame_t victim = some_frame(is_evictable);
        if (victim != NO_FRAME && !referee->leaves_victims_to_others) {
            begin("choose_victim()");
            victim = policy->choose_victim();
            expect(victim == NO_FRAME ||
                       (victim < frame_count && is_evictable(&made_up.frames[victim])),
                   "It chose frame %u, which is not evictable.", victim);
            if (referee->choose)
                judge_victim(victim);
            expect(victim != NO_FRAME || some_frame(is_being_cleaned) != NO_FRAME,
                   "It returned NO_FRAME, though no write is under way.");
        }
        if (victim != NO_FRAME) {
            remove_page(victim, REMOVED_AS_VICTIM);
            return;
        }
        frame_t cleaned = some_frame(is_being_cleaned);
        if (cleaned == NO_FRAME)
            return;
        finish_cleaning(&made_up.frames[cleaned]);
    }
}

static frame_t lowest_free(void)
{
    for_all_frames (frame)
        if (!made_up.frames[frame].in_use)
            return frame;
    return NO_FRAME;
}

static frame_t load(page_t page)
{
    static uint64_t loads;
    frame_t frame = lowest_free();
    if (frame == NO_FRAME)
        return frame;
    frames_ever_used = MAX(frames_ever_used, frame + 1);
    made_up.frames[frame] =
        (struct made_up_frame){true, .owner = made_up.running, .page = page, .load_order = ++loads};
    begin("on_load()");
    POLICY_HOOK(on_load, frame);
    if (referee->on_load)
        referee->on_load(&made_up, frame);
    judge(NULL);
    return frame;
}

static void refer(void)
{
    page_t page =
        made_up.running << 20 | random_below(&dice, 1 + random_below(&dice, 3 * frame_count));
    frame_t frame = NO_FRAME;
    for_all_frames (other)
        if (made_up.frames[other].in_use && made_up.frames[other].page == page)
            frame = other;

    made_up.time[made_up.running]++;
    if (frame == NO_FRAME) {
        begin("on_fault()");
        POLICY_HOOK(on_fault, page);
        judge(referee->on_fault);
        if (lowest_free() == NO_FRAME)
            evict_one();
        frame = load(page);
        if (frame == NO_FRAME || one_in(8)) /* the access need never come */
            return;
    }
    made_up.frames[frame].referenced = true;
    made_up.frames[frame].modified |= one_in(4);
    if (policy->needs_exact) {
        begin("on_reference()");
        POLICY_HOOK(on_reference, frame);
        judge(NULL);
    }
}

static void tick(void)
{
    begin("on_tick()");
    POLICY_HOOK(on_tick);
    judge(referee->on_tick);
}

static void start_process(unsigned process)
{
    for_all_frames (frame)
        if (made_up.frames[frame].in_use && made_up.frames[frame].owner == process &&
            !(referee->hands_pages_on && one_in(2)))
            remove_page(frame, REMOVED_FOR_GOOD);
    made_up.time[process] = 0;
    begin("on_process_start()");
    POLICY_HOOK(on_process_start, process);
    if (referee->on_process_start)
        referee->on_process_start(process);
}

/* So long that a small counter overflows. */
static void stay_on_one_page(struct made_up_frame *frame)
{
    for (uint32_t ticks = 250 + random_below(&dice, 20); frame->in_use && ticks; ticks--) {
        frame->referenced = true;
        tick();
    }
}

static void take_step(void)
{
    frame_t number = random_below(&dice, frame_count);
    struct made_up_frame *frame = &made_up.frames[number];
    uint32_t roll = random_below(&dice, 1000);
    if (roll < 600)
        refer();
    else if (roll < 740)
        tick();
    else if (roll < 870)
        frame->pinned = frame->in_use && one_in(4);
    else if (roll < 920)
        finish_cleaning(frame);
    else if (roll < 960)
        made_up.running ^= 1;
    else if (roll < 975)
        evict_one(); /* as the pageout daemon does */
    else if (roll < 995 && frame->in_use)
        remove_page(number, REMOVED_FOR_GOOD);
    else if (roll >= 995 && roll < 998)
        start_process(made_up.running);
    else if (roll == 998)
        made_up.time[made_up.running] += 1 << 16; /* a time in 16 bits would not change */
    else if (roll == 999)
        stay_on_one_page(frame);
}

static void expect_fair_draws(void)
{
    for (unsigned candidates = 2; candidates <= frame_count; candidates++) {
        uint32_t all = 0;
        for (unsigned nth = 0; nth < candidates; nth++)
            all += draws[candidates][nth];
        uint32_t fair = all / candidates;
        for (unsigned nth = 0; nth < candidates && fair >= ENOUGH_DRAWS; nth++)
            expect(draws[candidates][nth] > fair / 2 && draws[candidates][nth] < fair * 3 / 2,
                   "In %u choices among %u equal frames it took number %u of them %u times. Each "
                   "should be as likely as any other.",
                   all, candidates, nth + 1, draws[candidates][nth]);
    }
}

void drill(const struct referee *rule)
{
    if (frame_count > MOST_FRAMES || (rule->policy && !same_name(rule->policy, policy->name)))
        bad_input("these rules need policy=%s, and at most %u frames",
                  rule->policy ? rule->policy : policy->name, MOST_FRAMES);
    referee = rule;
    dice.state = rules_seed;
    drill_is_on = true;
    tell_situation = tell_state;
    start_process(0);
    start_process(1);
    for (uint32_t event = 0; event < EVENTS; event++) {
        take_step();
        if (policy->check && event % 16 == 0) {
            begin("check()");
            policy->check();
        }
    }
    tell_situation = NULL;
    trying("%s's random choices.", policy->name);
    expect_fair_draws();
}
