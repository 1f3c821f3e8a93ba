/* Keeps the first steps in memory, so that the slow serial port does not disturb the run. */
#include "mm/observe/history.h"
#include "lib/string.h"
#include "mm/observe/result.h"
#include "mm/policy/common/registry.h"

#define USUAL_STEPS    400 /* besides those that it takes to fill the frames */
#define LOGGED_CHANGES 12000
#define MOST_CHANGES   300000

struct history history;

static uint32_t accesses, changes_used, change_room;
static struct frame_view *changes, *latest, *at_start;

/* For each frame, the last answer of frame_after_step(), and the steps for which it holds. */
static struct stretch {
    const struct past_step *first, *last;
    const struct frame_view *view;
} * stretches;

bool table_shows_state(void)
{
    return policy->has_counters || list_has_name(options.show, "state");
}

/* A program's step ends before its instruction restarts, so the MMU has yet to set these bits. */
static struct frame_view view_after(const struct step *step, frame_t frame)
{
    struct frame_view view = view_frame(frame);
    if (!is_replay() && view.in_use && step->kind != STEP_TICK && step->frame == frame) {
        view.referenced = step->kind == STEP_HIT || options.loadref;
        view.modified |= step->write;
    }
    return view;
}

static bool same_view(const struct frame_view *left, const struct frame_view *right)
{
    return left->in_use == right->in_use && left->page == right->page && left->pid == right->pid &&
           left->referenced == right->referenced && left->modified == right->modified &&
           strcmp(left->state, right->state) == 0;
}

static bool has_room_for(const struct step *step)
{
    return history.length < history.most_steps && frames_ever_used <= HISTORY_FRAMES &&
           changes_used + frames_ever_used <= change_room &&
           (step->kind == STEP_TICK || accesses < TABLE_ACCESSES);
}

static void record(const struct step *step)
{
    if (history.cut_short || !has_room_for(step)) {
        history.cut_short |= step->kind != STEP_TICK || options.marked_ticks;
        return;
    }
    bool is_logged = all_steps_are_logged() && changes_used + frames_ever_used <= LOGGED_CHANGES;
    bool keeps_state = is_logged || table_shows_state();
    uint32_t first = changes_used;
    for (frame_t frame = 0; frame < frames_ever_used; frame++) {
        struct frame_view view = view_after(step, frame);
        if (!keeps_state)
            view.state[0] = latest[frame].state[0] = '\0';
        bool was_preloaded = history.length == 0 && frame < history.start.change_count;
        if (was_preloaded || !same_view(&view, &latest[frame]))
            changes[changes_used++] = latest[frame] = view;
    }
    if (step->kind == STEP_TICK && changes_used == first && !options.marked_ticks)
        return;
    accesses += step->kind != STEP_TICK;
    history.logged += is_logged;
    history.frames = frames_ever_used;
    history.steps[history.length++] =
        (struct past_step){*step, policy->hand ? policy->hand() : NO_FRAME, counts.resident,
                           &changes[first], changes_used - first};
}

/* NULL if the step left the frame as it was. */
static const struct frame_view *change_to(frame_t frame, const struct past_step *past)
{
    for (uint32_t low = 0, high = past->change_count; low < high;) {
        uint32_t middle = (low + high) / 2;
        if (past->changes[middle].frame == frame)
            return &past->changes[middle];
        if (past->changes[middle].frame < frame)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

static const struct frame_view *latest_change_to(frame_t frame, const struct past_step *past)
{
    struct stretch *known = &stretches[frame];
    for (const struct past_step *at = past;; at--) {
        if (known->first && known->first <= at && at <= known->last) {
            known->last = MAX(known->last, past);
            return known->view;
        }
        const struct frame_view *view = change_to(frame, at);
        if (view || at == history.steps) {
            *known = (struct stretch){at, past, view};
            return view;
        }
    }
}

const struct frame_view *frame_after_step(const struct past_step *past, frame_t frame)
{
    const struct frame_view *view =
        past == &history.start ? change_to(frame, past) : latest_change_to(frame, past);
    return view && view->in_use ? view : NULL;
}

void history_note_start(void)
{
    if (!history.steps || frames_ever_used > HISTORY_FRAMES)
        return;
    for_each_frame (frame)
        at_start[frame] = view_frame(frame);
    history.start = (struct past_step){.hand = policy->hand ? policy->hand() : NO_FRAME,
                                       .resident = counts.resident,
                                       .changes = at_start,
                                       .change_count = frames_ever_used};
}

/* The room comes out of the kernel's RAM, which has much to spare only if frames= is given. */
static uint32_t changes_to_expect(frame_t frames)
{
    uint32_t usual = options.table == TABLE_ON ? 2 * LOGGED_CHANGES : LOGGED_CHANGES;
    if (options.table != TABLE_ON || !table_shows_state() || !is_replay() || !options.frames)
        return MIN(usual, history.most_steps * frames);
    uint64_t steps = history.most_steps;
    if (workload.length && !options.marked_ticks)
        steps = MIN(steps, workload.length + workload.length / options.tick + 1);
    return MIN((uint32_t)steps * frames, MOST_CHANGES);
}

void history_start(void)
{
    static struct step_listener recorder = {record};
    if (history.steps)
        return;
    frame_t frames = MIN(frame_count, HISTORY_FRAMES);
    history.most_steps = options.table == TABLE_ON ? 2 * TABLE_ACCESSES : USUAL_STEPS + frames;
    history.steps = allocate(history.most_steps, sizeof *history.steps);
    change_room = changes_to_expect(frames);
    changes = allocate(change_room, sizeof *changes);
    latest = allocate(frames, sizeof *latest);
    stretches = allocate(frames, sizeof *stretches);
    at_start = allocate(options.preload ? frames : 0, sizeof *at_start);
    add_step_listener(&recorder);
}
