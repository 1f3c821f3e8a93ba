/* Not frequently used: a counter records in how many ticks each page was used. It never goes
 * down. */
#include "common/pick.h"

static uint64_t *counters;

static void init(void)
{
    counters = allocate(frame_count, sizeof *counters);
}

static void on_load(frame_t frame)
{
    counters[frame] = 0;
}

static void on_tick(void)
{
    for_each_frame (frame) {
        counters[frame] += frame_referenced(frame);
        frame_clear_referenced(frame);
    }
}

/* With pending=on, the current R bit is added too, as the next tick would add it. */
static uint64_t rank(frame_t frame)
{
    return counters[frame] + (options.pending && frame_referenced(frame));
}

static frame_t choose_victim(void)
{
    frame_t victim = pick_lowest(rank);
    explain("frame %u has the lowest counter%s, %llu", victim, options.pending ? " + R" : "",
            U64(rank(victim)));
    return victim;
}

static void describe(frame_t frame, char *text, size_t size)
{
    format(text, size, "%llu", U64(counters[frame]));
}

POLICY(nfu, .summary = "The page used in the fewest ticks goes", .options = "tick pending",
       .hardware = "R bit, a timer", .cost = "O(frames) a fault and a tick", .has_counters = true,
       .init = init, .on_load = on_load, .on_tick = on_tick, .choose_victim = choose_victim,
       .describe = describe);
