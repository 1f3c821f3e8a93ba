/* Takes each reference through the steps that docs/policies.md lists, as the kernel's replay does.
 * Start at make_reference_to(). */
#include "tools/sim/paging.h"
#include "mm/observe/events.h"
#include "mm/observe/result.h"
#include "mm/policy/common/heap.h"
#include "mm/policy/common/registry.h"
#include "mm/policy/common/share.h"
#include "mm/replay/exercise.h"
#include "mm/replay/split.h"
#include "tools/sim/access_time.h"
#include "tools/sim/frames.h"
#include "tools/sim/trace/size_limits.h"

/* Many runs have no listener, TLB, check, on_tick or marks, and one process. The steps are inlined
 * twice, with `watched` a constant, so that those runs do not even test for them. */
#define STEP      static inline __attribute__((always_inline))
#define tell(...) (watched ? announce(__VA_ARGS__) : (void)0)

#define FRAMES_CHECKED_A_REFERENCE 16
#define PREFETCH_DISTANCE          8

/* The page table is three arrays, so that the one read at every reference is small. */
static bool *is_present, *is_in_swap;
static frame_t *frame_of;

static struct heap released; /* the free frames below frames_ever_used */

void paging_init(void)
{
    is_present = allocate(MAX_PAGES, sizeof *is_present);
    is_in_swap = allocate(MAX_PAGES, sizeof *is_in_swap);
    frame_of = allocate(MAX_PAGES, sizeof *frame_of);
    frames_init();
    heap_init(&released);
}

static enum frame_state state_in_use(bool watched)
{
    return watched && split_closes_frames() ? FRAME_MAY_BE_CLOSED : FRAME_IN_USE;
}

STEP void write_back(frame_t frame, bool watched)
{
    frames[frame].modified = false;
    is_in_swap[frames[frame].page] = true;
    counts.writebacks++;
    tell(EVENT_WRITE, .page = frames[frame].page, .frame = frame);
}

/* The disk takes no time. */
static void finish_writes(void)
{
    while (started_writes.length > 0) {
        frame_t frame = queue_head(&started_writes);
        queue_remove(&started_writes, frame);
        frames[frame].state = state_in_use(true);
        write_back(frame, true);
    }
}

STEP void remove_page(frame_t frame, enum removal why, bool watched)
{
    if (why != REMOVED_FOR_GOOD)
        tell(why == REMOVED_AS_VICTIM ? EVENT_VICTIM : EVENT_RELEASE, .page = frames[frame].page,
             .frame = frame, .write = frames[frame].modified);
    POLICY_HOOK(on_remove, frame, why);
    struct frame *left = &frames[frame];
    left->state = FRAME_FREE;
    is_present[left->page] = false;
    counts.resident--;
    if (watched)
        tlb_flush_entry(frame);
    if (left->modified && why != REMOVED_FOR_GOOD)
        write_back(frame, watched);
}

void frame_release(frame_t frame)
{
    require(!frame_being_cleaned(frame), "frame %u is released while it is being cleaned", frame);
    remove_page(frame, REMOVED_BY_RELEASE, true);
    counts.releases++;
    heap_set(&released, frame, frame);
}

STEP frame_t ask_policy(bool watched)
{
    tell(EVENT_CHOICE);
    evictable_calls = 0;
    frame_t victim = policy->choose_victim();
    counts.examined += evictable_calls;
    return victim;
}

STEP frame_t choose_victim(bool watched)
{
    frame_t victim;
    while ((victim = ask_policy(watched)) == NO_FRAME) {
        require(started_writes.length > 0, "%s chose no victim, and no write is under way",
                policy->name);
        finish_writes();
    }
    require(victim < frame_count && frames[victim].state == state_in_use(watched),
            "%s chose frame %u, which is not evictable", policy->name, victim);
    return victim;
}

static frame_t take_lowest_free_frame(void)
{
    if (released.length == 0)
        return frames_ever_used++;
    frame_t frame = heap_top(&released);
    heap_remove(&released, frame);
    return frame;
}

STEP frame_t find_frame(bool watched)
{
    bool has_shares = watched && share_is_full;
    if (has_shares ? !share_is_full() : counts.resident < frame_count)
        return take_lowest_free_frame();
    frame_t victim = choose_victim(watched);
    remove_page(victim, REMOVED_AS_VICTIM, watched);
    counts.evictions++;
    if (!has_shares)
        return victim;
    heap_set(&released, victim, victim); /* another process may have left a lower one */
    return take_lowest_free_frame();
}

STEP void load_page(page_t page, frame_t frame, uint64_t order, bool watched)
{
    counts.resident++;
    frames[frame] = (struct frame){order, page, state_in_use(watched),
                                   watched ? (uint8_t)running_process() : 0};
    frame_of[page] = frame;
    is_present[page] = true;
    POLICY_HOOK(on_load, frame);
}

STEP frame_t page_in(page_t page, bool write, bool watched)
{
    counts.faults++;
    tell(EVENT_FAULT, .page = page, .write = write);
    if (policy->on_fault) {
        policy->on_fault(page);
        finish_writes();
    }

    frame_t frame = find_frame(watched);
    tell(EVENT_FILL, .page = page, .frame = frame,
         .source = is_in_swap[page] ? SOURCE_SWAP : SOURCE_ZERO);
    load_page(page, frame, starting.count + counts.faults, watched);
    tell(EVENT_MAP, .page = page, .frame = frame);
    return frame;
}

static void tick(void)
{
    counts.ticks++;
    POLICY_HOOK(on_tick);
    finish_writes();
    announce(EVENT_TICK);
}

static void follow_mark(reference_t mark)
{
    page_t page = reference_page(mark);
    if (reference_kind(mark) == REFERENCE_TICK) {
        uint32_t before = counts.resident;
        tick();
        if (counts.refs > 0) /* mean_resident counts a reference's pages after its tick */
            counts.resident_sum -= before - counts.resident;
        return;
    }
    is_in_swap[page] = false;
    if (is_present[page]) {
        remove_page(frame_of[page], REMOVED_FOR_GOOD, true);
        heap_set(&released, frame_of[page], frame_of[page]);
    }
}

/* A check looks at every frame, so with many frames it comes less often. */
static void check_if_due(void)
{
    static uint64_t next_check;
    if (counts.refs < next_check)
        return;
    POLICY_HOOK(check);
    next_check = counts.refs + frames_ever_used / FRAMES_CHECKED_A_REFERENCE;
}

STEP void make_reference_to(page_t page, bool write, bool watched)
{
    if (watched && workload.has_processes)
        switch_to_process(process_of(page));
    counts.refs++;
    frame_t frame;
    bool hit = is_present[page];
    if (hit) {
        frame = frame_of[page];
        frames[frame].referenced = true;
    } else {
        frame = page_in(page, write, watched);
        frames[frame].referenced = options.loadref;
    }
    frames[frame].modified |= write;
    if (watched && is_timed)
        time_access(frame, !hit);
    POLICY_HOOK(on_reference, frame);
    if (started_writes.length > 0)
        finish_writes();
    tell(EVENT_REFERENCE, .page = page, .frame = frame, .write = write);

    if (watched && counts.refs == (counts.ticks + 1) * options.tick)
        tick();
    if (watched && options.check)
        check_if_due();
    counts.resident_sum += counts.resident;
}

STEP void make_each(const reference_t *next, const reference_t *end, bool watched)
{
    for (; next < end; next++) {
        if (end - next > PREFETCH_DISTANCE) { /* the page table seldom fits the host's cache */
            __builtin_prefetch(&is_present[reference_page(next[PREFETCH_DISTANCE])]);
            __builtin_prefetch(&frame_of[reference_page(next[PREFETCH_DISTANCE])]);
        }
        if (watched && !reference_is_access(*next))
            follow_mark(*next);
        else
            make_reference_to(reference_page(*next), reference_writes(*next), watched);
    }
}

void make_references(const reference_t *items, size_t count, bool has_marks)
{
    if (listeners || is_timed || options.check || policy->on_tick || has_marks ||
        workload.has_processes || split_closes_frames())
        make_each(items, items + count, true);
    else
        make_each(items, items + count, false);
    if (options.tick)
        counts.ticks = counts.refs / options.tick;
    counts.resident_samples = counts.refs;
}

static void run_at(unsigned process, vtime_t time)
{
    switch_to_process(process);
    set_process_time(process, time);
}

static void load_preloaded(frame_t frame)
{
    load_page(starting.pages[frame].page, frame, counts.resident + 1, true);
}

static void set_bits(frame_t frame, bool referenced, bool modified)
{
    frames[frame].referenced = referenced;
    frames[frame].modified = modified;
}

void preload_frames(const reference_t *string, size_t length)
{
    static const struct preloader in_the_array = {run_at, load_preloaded, set_bits};
    frames_ever_used = starting.count;
    preload(&in_the_array, string, length);
}
