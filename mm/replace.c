/* Between the frame table and the replacement policy: tells it which pages are resident, shows it
 * their R and M bits, and asks it for a victim. A policy is one short file, such as
 * policy/clock.c, which knows a frame only by its number. */
#include "mm/allocation/limits.h"
#include "mm/evict.h"
#include "mm/file/mappings.h"
#include "mm/observe/events.h"
#include "mm/observe/result.h"
#include "mm/policy/common/registry.h"
#include "mm/reverse_map.h"
#include "mm/swap/queue.h"

static bool policy_is_choosing;

void make_resident(struct frame *frame, struct space *owner)
{
    static uint64_t loads;
    clear_referenced(frame);
    frame->page = page_of(owner, frame->address);
    frame->owner = owner;
    frame->load_order = ++loads;
    frame_set_state(frame, FRAME_IN_USE);
    owner->resident++;
    counts.resident++;
    POLICY_HOOK(on_load, frame_number(frame));
}

void end_residence(struct frame *frame, enum removal why)
{
    frame_t number = frame_number(frame);
    if (why != REMOVED_FOR_GOOD) { /* an eviction, and not munmap or the end of a process */
        require(!frame->transfer && !frame->lockers, "frame %u is being evicted, but it is %s",
                number, frame->transfer ? "pinned for the disk" : "locked");
        bool victim = why == REMOVED_AS_VICTIM;
        announce(victim ? EVENT_VICTIM : EVENT_RELEASE, .page = frame->page, .frame = number,
                 .address = frame->address, .write = is_modified(frame));
        counts.evictions += victim;
        counts.releases += !victim;
    }
    POLICY_HOOK(on_remove, number, why);
    if (frame->file)
        unmap_file_frame(frame);
    frame_set_state(frame, FRAME_BUSY);
    frame->owner->resident--;
    counts.resident--;
    if (why == REMOVED_FOR_GOOD)
        announce(EVENT_FREED);
}

/* The search starts where it last succeeded, so it is usually short. */
bool any_frame_is_evictable(void)
{
    static frame_t rover;
    for (frame_t tried = 0; tried < frames_ever_used; tried++) {
        if (frame_evictable(rover))
            return true;
        rover = rover + 1 < frames_ever_used ? rover + 1 : 0;
    }
    return false;
}

static frame_t ask_policy(void)
{
    announce(EVENT_CHOICE);
    const char *before = forbid_sleep("a policy's search");
    policy_is_choosing = true;
    frame_t victim = policy->choose_victim();
    policy_is_choosing = false;
    sleep_forbidden = before;
    require(victim == NO_FRAME || (victim < frame_count && frame_evictable(victim)),
            "%s chose frame %u, which is not evictable", policy->name, victim);
    return victim;
}

/* limit_choice() decides which frames this fault may take, and returns false if none is evictable.
 * Only otherwise is the policy asked, so its search always ends.
 *
 * Most policies answer at once. WSClock may start some writes instead, and answer NO_FRAME. If
 * those pages held only zeroes, they need no write, so it is asked again. A policy that keeps
 * answering NO_FRAME with no write under way is broken. */
struct frame *choose_victim(const struct space *space)
{
    make_room_in_swap();
    frame_t victim = NO_FRAME;
    for (unsigned asked = 0; victim == NO_FRAME && limit_choice(space); asked++) {
        require(asked < 4, "%s chose no victim, and no write is under way", policy->name);
        victim = ask_policy();
        if (swap_is_busy())
            break;
    }
    lift_limits();
    return victim == NO_FRAME ? NULL : &frames[victim];
}

/* What a policy may ask about a frame. */

bool frame_evictable(frame_t number)
{
    const struct frame *frame = &frames[number];
    counts.examined += policy_is_choosing;
    if (frame->state != FRAME_IN_USE || frame->transfer || frame->lockers ||
        frame_is_off_limits(frame))
        return false;
    return swap_can_take(frame) || !is_modified(frame);
}

bool frame_in_use(frame_t frame)
{
    return frames[frame].state == FRAME_IN_USE;
}

struct frame *frame_asked_about(frame_t number)
{
    require(number < frame_count && frame_in_use(number),
            "the policy asked about frame %u, which is not in use", number);
    return &frames[number];
}

bool frame_referenced(frame_t frame)
{
    return is_referenced(frame_asked_about(frame));
}

void frame_clear_referenced(frame_t frame)
{
    clear_referenced(frame_asked_about(frame));
}

bool frame_modified(frame_t frame)
{
    return frame_asked_about(frame)->transfer == WRITING || is_modified(&frames[frame]);
}
