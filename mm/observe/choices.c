/* A policy changes R bits and queues as it searches, and other processes run before the fault ends.
 * So the frames are copied just before the policy is asked, and written once it has answered. */
#include "mm/observe/choices.h"
#include "mm/observe/history.h"
#include "mm/observe/json.h"
#include "mm/observe/result.h"
#include "mm/policy/common/registry.h"
#include "mm/policy/common/share.h"
#include "mm/replay/processes.h"
#include "mm/replay/split.h"
#include "mm/replay/start.h"

#define PROGRAM_CHOICES 200   /* an exact run may use up all its logged steps before it evicts */
#define MOST_CANDIDATES 16000 /* in all the choices together */

static struct candidate {
    struct frame_view view;
    const char *barred; /* why it cannot be the victim, or NULL */
    uint64_t loaded, used;
    char more[64];
} * candidates;

static struct {
    bool is_open;
    frame_t frames, hand;
    uint64_t draws;
    char more[2048];
} choice;

static uint64_t last_uses[HISTORY_FRAMES], uses;
static uint32_t candidates_written;

static const char *why_barred(frame_t frame)
{
    if (memory_is_split() && frame_owner(frame) != running_process())
        return "share";
    return frame_evictable(frame) ? NULL : "pinned";
}

static void copy_frames(void)
{
    bool is_wanted = is_replay() ? all_steps_are_logged() : counts.evictions < PROGRAM_CHOICES;
    choice.is_open =
        is_wanted && frames_ever_used <= HISTORY_FRAMES && candidates_written < MOST_CANDIDATES;
    if (!choice.is_open)
        return;
    choice.frames = frames_ever_used;
    for (frame_t frame = 0; frame < choice.frames; frame++) {
        struct candidate *candidate = &candidates[frame];
        *candidate = (struct candidate){view_frame(frame)};
        if (!candidate->view.in_use)
            continue;
        candidate->barred = why_barred(frame);
        candidate->loaded = frame_load_order(frame);
        candidate->used = last_uses[frame];
        POLICY_HOOK(describe_more, frame, candidate->more, sizeof candidate->more);
    }
    choice.more[0] = '\0';
    POLICY_HOOK(describe_more, NO_FRAME, choice.more, sizeof choice.more);
    choice.hand = hand_of_next_choice();
    choice.draws = policy_draws;
}

static void write_candidate(const struct candidate *candidate)
{
    json_raw("{\"frame\":%u", candidate->view.frame);
    json_page("page", candidate->view.page);
    json_number("r", candidate->view.referenced);
    json_number("m", candidate->view.modified);
    json_text("state", candidate->view.state);
    json_number("loaded", candidate->loaded);
    if (time_is_references())
        json_number("used", candidate->used);
    if (candidate->more[0])
        json_text("more", candidate->more);
    if (candidate->barred)
        json_text("barred", candidate->barred);
    json_raw("}");
}

static void write_choice(frame_t victim)
{
    char reason[sizeof policy_reason];
    copy_reason(reason, sizeof reason);
    json_begin("choice");
    json_number("time", observed_time());
    json_number("eviction", counts.evictions + 1);
    json_number("frame", victim);
    json_text("reason", reason);
    json_text("chooser", choosing_policy()->name);
    json_flag("by_lot", policy_draws != choice.draws);
    if (choice.hand != NO_FRAME)
        json_number("hand", choice.hand);
    if (choice.more[0])
        json_text("more", choice.more);
    json_raw(",\"frames\":[");
    const char *separator = "";
    for (frame_t frame = 0; frame < choice.frames; frame++) {
        if (candidates[frame].view.in_use) {
            json_raw("%s", separator);
            write_candidate(&candidates[frame]);
            separator = ",";
        }
    }
    json_raw("]");
    json_end();
    candidates_written += choice.frames;
    choice.is_open = false;
}

static void note_use(frame_t frame)
{
    if (frame < HISTORY_FRAMES)
        last_uses[frame] = ++uses;
}

static void hear(const struct event *event)
{
    if (event->kind == EVENT_START)
        for (frame_t i = 0; i < starting.count; i++)
            note_use(starting.by_use[i]);
    else if (event->kind == EVENT_MAP || event->kind == EVENT_REFERENCE)
        note_use(event->frame);
    else if (event->kind == EVENT_CHOICE)
        copy_frames();
    else if (event->kind == EVENT_VICTIM && choice.is_open)
        write_choice(event->frame);
}

void choices_start(void)
{
    static struct listener listener = {hear};
    history_start();
    candidates = allocate(MIN(frame_count, HISTORY_FRAMES), sizeof *candidates);
    add_listener(&listener);
}
