/* The kernel's half of a replay. The system call only tells it that an access has finished. The
 * fault and the R and M bits come from the MMU. */
#include "kernel/replay/replay.h"
#include "kernel/replay/preloading.h"
#include "kernel/replay/typed_string.h"
#include "kernel/syscall/linux.h"
#include "lib/replay_call.h"
#include "lib/string.h"
#include "mm/exact/future.h"
#include "mm/observe/events.h"
#include "mm/observe/result.h"
#include "mm/policy/common/registry.h"
#include "mm/replay/exercise.h"
#include "mm/space/discard.h"
#include "mm/space/operations.h"
#include "mm/time/virtual_time.h"
#include "mm/tlb/misses.h"

#define PROGRESS_EVERY 32768

/* Only one replayer runs at a time, and the others sleep. Process 0 runs first. */
static struct replayer {
    struct thread_queue asleep;
    bool has_arrived;
} replayers[MAX_PROCESSES];
static unsigned turn, arrivals;

static uint32_t position; /* of the next item */
static bool is_over;
static bool *has_been_gone; /* of each page, since its last reference; NULL if none ever is */

static uint32_t address_of(reference_t item)
{
    return REPLAY_BASE + reference_page(item) * PAGE_SIZE;
}

static uint64_t page_index(page_t page)
{
    return page % (1u << PAGE_NUMBER_BITS) - REPLAY_BASE / PAGE_SIZE;
}

static struct page_name page_name(uint32_t index)
{
    return (struct page_name){future.page_numbers[index],
                              future.processes ? future.processes[index] : 0};
}

static uint32_t typed_index(struct page_name page)
{
    return typed_page_index(page, &future);
}

/* The host has read the same starting state, and has given its pages the first indexes. */
static uint32_t packed_index(struct page_name page)
{
    static uint32_t next;
    if (next == future.page_count || page_name(next).number != page.number ||
        page_name(next).process != page.process)
        bad_input("the packed trace was made for another preload=");
    return next++;
}

void replay_prepare(const struct cpio_entry *trace)
{
    bool is_packed = trace && future_unpack(trace->data, trace->size);
    vectors_expand(is_packed);
    if (is_packed) {
        /* The trap14 command has done the reading. */
    } else if (has_reading_options()) {
        bad_input("the kernel itself reads only strings as in refs=; for format=, skip= or a "
                  "column, use trap14 run");
    } else if (trace) {
        read_typed_string((const char *)trace->data, trace->size, &future);
    } else {
        read_typed_string(options.refs, strlen(options.refs), &future);
    }
    start_read(is_packed ? packed_index : typed_index);

    workload = (struct workload){.style = future.style,
                                 .page_number = page_index,
                                 .page_name = page_name,
                                 .most_pages = future.page_count,
                                 .has_processes = future.processes != NULL,
                                 .page_size = future.page_size};
    exercise_settle(future.references, future.count, true, future.offsets);
    if (workload.length < future.count)
        has_been_gone = allocate(future.page_count, sizeof *has_been_gone);
    if (trace_process_count > 1 && options.load_control)
        bad_input("load-control=on would change the order of the string's references");
}

unsigned replay_start(void)
{
    exercise_start();
    return trace_process_count;
}

void replay_map_pages(void)
{
    struct region pages = {REPLAY_BASE, REPLAY_BASE + future.page_count * PAGE_SIZE,
                           .readable = true, .writable = true};
    require(memory_map(current_space, pages), "there is no region left for the replay");
}

/* Process 0 waits for the others, and then sets up the starting state in all of them. */
static void arrive(struct replayer *me)
{
    me->has_arrived = true;
    arrivals++;
    thread_wake_all(&replayers[0].asleep);
    if (me != &replayers[0])
        return;
    while (arrivals < trace_process_count && !current_thread->cancelled)
        thread_sleep(&me->asleep);

    for (unsigned process = 0; starting.now && process < trace_process_count; process++) {
        spaces[process].time = starting.now; /* the policy saw it start at 0 */
        POLICY_HOOK(on_process_start, process);
    }
    preload_frames();
}

static void end_access(reference_t access, bool faulted)
{
    if (faulted)
        apply_loadref(current_space, address_of(access));
    reference_end(current_space, address_of(access), reference_writes(access));
    time_catch_up(current_space);
    if ((uint32_t)counts.refs % PROGRESS_EVERY == 0)
        print_to(CHANNEL_EVENTS, "{\"event\":\"progress\",\"done\":%u,\"total\":%u}\n", position,
                 future.count);
}

/* A mark, such as a tick, is not an access. So the kernel handles it without a replayer. */
static void follow_mark(reference_t mark)
{
    if (reference_kind(mark) == REFERENCE_TICK) {
        uint32_t before = counts.resident;
        time_tick(NULL);
        if (counts.refs > 0) /* mean_resident counts a reference's pages after its tick */
            counts.resident_sum -= before - counts.resident;
    } else {
        struct space *space = &spaces[process_of(reference_page(mark))];
        tlb_forget_replayed_page(space, address_of(mark));
        discard_pages(space, address_of(mark), address_of(mark) + PAGE_SIZE);
        has_been_gone[reference_page(mark)] = true;
    }
}

/* Wakes the replayer that makes the next access. */
static void pass_turn(void)
{
    while (position < future.count && !reference_is_access(future.references[position]))
        follow_mark(future.references[position++]);
    if (position < future.count) {
        turn = process_of(reference_page(future.references[position]));
        thread_wake_all(&replayers[turn].asleep);
    } else {
        answer_write();
        spaces[0].time -= starting.now; /* its line of results gives this as its references */
        replay_stop();
    }
}

void replay_stop(void)
{
    is_over = true;
    for (unsigned process = 0; process < trace_process_count; process++)
        thread_wake_all(&replayers[process].asleep);
}

int32_t replay_next_reference(void)
{
    static uint64_t faults_before;
    if (!is_replay())
        return -ENOSYS;

    unsigned number = current_space->number;
    struct replayer *me = &replayers[number];
    bool has_turn = me->has_arrived || number == 0;
    if (me->has_arrived)
        end_access(future.references[position - 1], counts.faults != faults_before);
    else
        arrive(me);
    if (has_turn && !is_over)
        pass_turn();
    while (turn != number && !is_over && !current_thread->cancelled)
        thread_sleep(&me->asleep);
    if (is_over || current_thread->cancelled)
        return -1;

    reference_t access = future.references[position++];
    if (has_been_gone && has_been_gone[reference_page(access)]) {
        has_been_gone[reference_page(access)] = false;
        access |= REPLAY_FRESH_PAGE;
    }
    faults_before = counts.faults;
    reference_begin(current_space);
    return (int32_t)access;
}
