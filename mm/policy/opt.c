/* OPT (Belady): the page whose next use is farthest goes. No policy can fault less often. */
#include "common/heap.h"

static struct heap by_next_use;
static vtime_t *next_uses;
static uint64_t references;

static void init(void)
{
    if (options.ties != TIES_NEWEST)
        options.ties = TIES_LRU;
    heap_init(&by_next_use);
    next_uses = allocate(frame_count, sizeof *next_uses);
}

/* Orders the pages that are never used again. Every rank is far below the other pages' keys. */
static uint64_t rank_when_finished(frame_t frame)
{
    return options.ties == TIES_NEWEST ? NEVER / 2 - frame_load_order(frame) : references;
}

/* The heap has its lowest key on top: first the pages that are never used again, and then the
 * others, farthest first. */
static void expect(frame_t frame, vtime_t when)
{
    next_uses[frame] = when;
    heap_set(&by_next_use, frame, when == NEVER ? rank_when_finished(frame) : NEVER - when);
}

static void on_load(frame_t frame)
{
    expect(frame, references + 1);
}

static void on_reference(frame_t frame)
{
    references++;
    expect(frame, next_use());
}

static void on_remove(frame_t frame, enum removal why)
{
    (void)why;
    heap_remove(&by_next_use, frame);
}

static frame_t choose_victim(void)
{
    frame_t victim = heap_first_evictable(&by_next_use);
    if (next_uses[victim] == NEVER)
        explain("frame %u is never used again", victim);
    else
        explain("frame %u has the farthest next use, at reference %llu", victim,
                U64(next_uses[victim]));
    return victim;
}

static void describe(frame_t frame, char *text, size_t size)
{
    if (next_uses[frame] == NEVER)
        format(text, size, "never");
    else
        format(text, size, "next %llu", U64(next_uses[frame]));
}

static void check(void)
{
    heap_check_frames(&by_next_use);
}

POLICY(opt, .summary = "The page whose next use is farthest goes: the fewest faults possible",
       .other_names = "optimal min belady", .options = "ties",
       .hardware = "knowledge of the future", .cost = "O(log frames) a reference",
       .needs_exact = true, .needs_future = true, .init = init, .on_load = on_load,
       .on_remove = on_remove, .on_reference = on_reference, .choose_victim = choose_victim,
       .describe = describe, .check = check, .per_share = {PER_SHARE(by_next_use)});
