/* Aging: a counter holds a page's R bits from the last few ticks. The newest is its highest bit. */
#include "common/pick.h"

static uint32_t *counters;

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
    uint32_t top_bit = 1u << (options.bits - 1);
    for_each_frame (frame) {
        counters[frame] = counters[frame] >> 1 | (frame_referenced(frame) ? top_bit : 0);
        frame_clear_referenced(frame);
    }
}

/* With pending=on, the current R bit is more significant than the whole counter. */
static uint64_t rank(frame_t frame)
{
    uint64_t pending = options.pending && frame_referenced(frame);
    return pending << options.bits | counters[frame];
}

/* The counter in binary. The next call overwrites it. */
static const char *digits_of(frame_t frame)
{
    static char digits[32 + 1];
    for (uint32_t i = 0; i < options.bits; i++)
        digits[i] = counters[frame] >> (options.bits - 1 - i) & 1 ? '1' : '0';
    return digits;
}

static frame_t choose_victim(void)
{
    frame_t victim = pick_lowest(rank);
    explain("frame %u has the lowest counter, %s%s", victim, digits_of(victim),
            options.pending && !frame_referenced(victim) ? ", of those with R=0" : "");
    return victim;
}

static void describe(frame_t frame, char *text, size_t size)
{
    format(text, size, "%s", digits_of(frame));
}

POLICY(aging, .summary = "NFU that forgets: each tick shifts R into a counter, and the lowest goes",
       .options = "tick bits pending", .hardware = "R bit, a timer",
       .cost = "O(frames) a fault and a tick", .has_counters = true, .init = init,
       .on_load = on_load, .on_tick = on_tick, .choose_victim = choose_victim,
       .describe = describe);
