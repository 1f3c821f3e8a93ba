/* The accessors of mm/policy/policy.h, each refusing what that header forbids. */
#include "labs/rules/made_up_frames.h"
#include "mm/policy/common/registry.h"

#define MOST_QUESTIONS (1000000 + 100 * frame_count)

struct table made_up;
struct made_up_frame *made_up_frames = made_up.frames;
bool drill_is_on;
uint32_t questions_asked;

static struct made_up_frame *any_frame(frame_t frame, const char *asker)
{
    expect(++questions_asked < MOST_QUESTIONS, "It never finished: it goes on calling %s().",
           asker);
    expect(frame < frame_count, "It called %s(%u), but there is no such frame.", asker, frame);
    return &made_up_frames[frame];
}

static struct made_up_frame *used_frame(frame_t frame, const char *asker)
{
    expect(any_frame(frame, asker)->in_use, "It called %s(%u), but that frame is not in use.",
           asker, frame);
    return &made_up_frames[frame];
}

#define ANSWER(type, name, field)                                                                  \
    SPY(type, name, frame_t frame)                                                                 \
    {                                                                                              \
        return drill_is_on ? used_frame(frame, #name)->field : real_##name(frame);                 \
    }

ANSWER(bool, frame_referenced, referenced)
ANSWER(bool, frame_modified, modified)
ANSWER(bool, frame_being_cleaned, cleaning)
ANSWER(page_t, frame_page, page)
ANSWER(uint64_t, frame_load_order, load_order)
ANSWER(unsigned, frame_owner, owner)

SPY(bool, frame_in_use, frame_t frame)
{
    return drill_is_on ? any_frame(frame, "frame_in_use")->in_use : real_frame_in_use(frame);
}

SPY(bool, frame_evictable, frame_t frame)
{
    return drill_is_on ? is_evictable(any_frame(frame, "frame_evictable"))
                       : real_frame_evictable(frame);
}

SPY(void, frame_clear_referenced, frame_t frame)
{
    if (drill_is_on)
        used_frame(frame, "frame_clear_referenced")->referenced = false;
    else
        real_frame_clear_referenced(frame);
}

SPY(void, frame_start_cleaning, frame_t frame)
{
    if (!drill_is_on) {
        real_frame_start_cleaning(frame);
        return;
    }
    struct made_up_frame *cleaned = used_frame(frame, "frame_start_cleaning");
    expect(is_evictable(cleaned) && cleaned->modified, "It began to clean frame %u, which is %s.",
           frame, cleaned->modified ? "not evictable" : "clean");
    cleaned->cleaning = true;
}

SPY(void, frame_release, frame_t frame)
{
    if (!drill_is_on) {
        real_frame_release(frame);
        return;
    }
    expect(is_evictable(used_frame(frame, "frame_release")),
           "It released frame %u, which is not evictable.", frame);
    POLICY_HOOK(on_remove, frame, REMOVED_BY_RELEASE);
    made_up_frames[frame] = (struct made_up_frame){0};
}

SPY(unsigned, running_process, void)
{
    return drill_is_on ? made_up.running : real_running_process();
}

SPY(vtime_t, process_time, unsigned process)
{
    if (!drill_is_on)
        return real_process_time(process);
    return process < COUNT_OF(made_up.time) ? made_up.time[process] : 0;
}
