/* Lab 5. */
#include "labs/rules/drill.h"
#include "mm/policy/common/registry.h"

static uint64_t counters[MOST_FRAMES];
static bool forgets;

static void clear_r(struct table *table)
{
    for_all_frames (frame)
        table->frames[frame].referenced = false;
}

static unsigned class_of(const struct made_up_frame *frame)
{
    return (frame->referenced ? 2 : 0) + (frame->modified ? 1 : 0);
}

static frame_set lowest_class(struct table *table, const struct table *seen, frame_t chosen)
{
    (void)seen, (void)chosen;
    frame_set classes[4] = {0};
    for_all_frames (frame)
        if (is_evictable(&table->frames[frame]))
            classes[class_of(&table->frames[frame])] |= 1u << frame;
    return classes[0] ? classes[0] : classes[1] ? classes[1] : classes[2] ? classes[2] : classes[3];
}

static void note_class(const struct table *table, frame_t frame, char *text, size_t size)
{
    format(text, size, ", class %u", class_of(&table->frames[frame]));
}

RULES(nru)
{
    drill(&(struct referee){"nru", .on_tick = clear_r, .choose = lowest_class, .note = note_class});
}

static void start_counter(const struct table *table, frame_t frame)
{
    (void)table;
    counters[frame] = 0;
}

static void count(struct table *table)
{
    for_all_frames (frame) {
        uint64_t referenced = table->frames[frame].referenced;
        counters[frame] = forgets ? (counters[frame] + (referenced << options.bits)) / 2
                                  : counters[frame] + referenced;
    }
    clear_r(table);
}

static uint64_t rank(const struct table *table, frame_t frame)
{
    uint64_t pending = options.pending && table->frames[frame].referenced;
    return counters[frame] + (forgets ? pending << options.bits : pending);
}

static frame_set lowest_rank(struct table *table, const struct table *seen, frame_t chosen)
{
    (void)seen, (void)chosen;
    frame_t best = NO_FRAME;
    for_all_frames (frame) {
        if (!is_evictable(&table->frames[frame]))
            continue;
        if (best == NO_FRAME || rank(table, frame) < rank(table, best) ||
            (rank(table, frame) == rank(table, best) &&
             table->frames[frame].load_order < table->frames[best].load_order))
            best = frame;
    }
    return just(best);
}

static void note_counter(const struct table *table, frame_t frame, char *text, size_t size)
{
    (void)table;
    format(text, size, forgets ? ", counter 0x%llx" : ", counter %llu", U64(counters[frame]));
}

static void compare_counters(const struct table *table, frame_t chosen, frame_t right)
{
    if (rank(table, chosen) == rank(table, right))
        tell("Frames %u and %u are tied, and frame %u was loaded first.\n", chosen, right, right);
    else if (counters[chosen] <= counters[right])
        tell("Frame %u has R set, which counts with pending=on.\n", chosen);
    if (policy->describe) {
        char theirs[2][40] = {"", ""};
        policy->describe(chosen, theirs[0], sizeof theirs[0]);
        policy->describe(right, theirs[1], sizeof theirs[1]);
        tell("Your counters are %s for frame %u, and %s for frame %u.\n", theirs[0], chosen,
             theirs[1], right);
    }
}

static void drill_counters(const char *name)
{
    drill(&(struct referee){name, .on_load = start_counter, .on_tick = count, .choose = lowest_rank,
                            .note = note_counter, .diagnose = compare_counters});
}

RULES(nfu)
{
    drill_counters("nfu");
}

RULES(aging)
{
    forgets = true;
    drill_counters("aging");
}
