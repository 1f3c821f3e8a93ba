/* A heap whose key is a page's count, above the time that breaks ties. */
#include "mm/policy/common/frequency.h"
#include "mm/policy/common/heap.h"

#define TIME_BITS 34
#define MAX_COUNT ((1u << (64 - TIME_BITS)) - 1)

static enum frequency_order wanted;
static struct heap ranking;
static uint32_t *counts;
static uint64_t uses;

void frequency_init(enum frequency_order order)
{
    wanted = order;
    heap_init(&ranking);
    counts = allocate(frame_count, sizeof *counts);
}

static void rank(frame_t frame)
{
    uint64_t count = wanted == FEWEST_FIRST ? counts[frame] : MAX_COUNT - counts[frame];
    uint64_t time = options.ties == TIES_LRU ? ++uses : frame_load_order(frame);
    if (options.ties == TIES_NEWEST)
        time = ~time;
    heap_set(&ranking, frame, count << TIME_BITS | time % (1ull << TIME_BITS));
}

/* The reference that faulted comes next, and makes it 1. */
void frequency_on_load(frame_t frame)
{
    counts[frame] = 0;
    rank(frame);
}

void frequency_on_reference(frame_t frame)
{
    if (counts[frame] < MAX_COUNT)
        counts[frame]++;
    rank(frame);
}

void frequency_on_remove(frame_t frame, enum removal why)
{
    (void)why;
    heap_remove(&ranking, frame);
}

void frequency_describe(frame_t frame, char *text, size_t size)
{
    format(text, size, "%u", counts[frame]);
}

void frequency_check(void)
{
    heap_check_frames(&ranking);
}

frame_t frequency_first(void)
{
    return heap_first_evictable(&ranking);
}

uint32_t frequency_of(frame_t frame)
{
    return counts[frame];
}
