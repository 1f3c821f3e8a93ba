/* Not recently used: R and M divide the pages into four classes. The victim is a random page from
 * the lowest class that is not empty. */
#include "policy.h"

#define CLASSES 4

static frame_t *candidates;

static void init(void)
{
    candidates = allocate(frame_count, sizeof *candidates);
}

/* After this, R means "used since the last tick". */
static void on_tick(void)
{
    for_each_frame (frame)
        frame_clear_referenced(frame);
}

static unsigned class_of(frame_t frame)
{
    return 2 * frame_referenced(frame) + frame_modified(frame);
}

static frame_t choose_victim(void)
{
    unsigned lowest = CLASSES;
    uint32_t count = 0;
    for_each_frame (frame) {
        if (!frame_evictable(frame))
            continue;
        unsigned its_class = class_of(frame);
        if (its_class < lowest) {
            lowest = its_class;
            count = 0;
        }
        if (its_class == lowest)
            candidates[count++] = frame;
    }
    frame_t victim = candidates[policy_random(count)];
    explain("frame %u is in the lowest class, %u (R=%u, M=%u), which has %u %s", victim, lowest,
            lowest / 2, lowest % 2, count, count == 1 ? "page" : "pages");
    return victim;
}

static void describe(frame_t frame, char *text, size_t size)
{
    format(text, size, "class %u", class_of(frame));
}

POLICY(nru, .summary = "A random page of the lowest class, 2R+M, goes", .options = "tick seed",
       .hardware = "R and M bits, a timer", .cost = "O(frames) a fault and a tick", .init = init,
       .on_tick = on_tick, .choose_victim = choose_victim, .describe = describe);
