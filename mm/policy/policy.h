/* All that a replacement policy sees. The same policy file is compiled into the kernel, where the
 * accessors below work on the hardware's page-table entries, and into the simulator, where they
 * work on an array. docs/writing-a-policy.md is the guide. */
#pragma once

#include "lib/options.h"
#include "lib/output.h"

typedef uint32_t frame_t; /* 0 to frame_count - 1 */
typedef uint32_t page_t;  /* tells pages apart; its value means nothing else to a policy */
typedef uint64_t vtime_t; /* references in a replay or an exact run, otherwise ticks */

#define NO_FRAME      UINT32_MAX
#define NO_PAGE       UINT32_MAX
#define NEVER         UINT64_MAX
#define MAX_PROCESSES 64

/* Why a page left its frame. */
enum removal {
    REMOVED_AS_VICTIM,  /* choose_victim() returned it */
    REMOVED_BY_RELEASE, /* frame_release(), or its whole process was swapped out */
    REMOVED_FOR_GOOD,   /* unmapped, or its process ended */
};

/* A policy needs only a summary and choose_victim. No hook sleeps or is interrupted. */
struct policy {
    const char *summary;
    const char *other_names; /* such as "optimal min" */
    const char *options;     /* those that it reads, such as "tau tick" */
    const char *hardware;    /* the help that it needs, such as "R bit" */
    const char *cost;        /* such as "O(1) a fault" */
    bool needs_exact;        /* on_reference must be called, so programs run with exact=on */
    bool needs_future;       /* it calls next_use() */
    bool variable;           /* it sizes resident sets, through frame_release() */
    bool has_counters;       /* describe() gives one, which the frame table shows unasked */

    /* frame_count and the options are known. Get memory here, from allocate(). */
    void (*init)(void);

    /* A new process has this number, which an ended one may have had before. */
    void (*on_process_start)(unsigned process);

    /* The running process wants a page that is not resident. No frame has been looked for yet. */
    void (*on_fault)(page_t page);

    /* Returns an evictable frame; there is at least one. The pageout daemon asks many times in a
     * row, with no fault and with other frames free. A policy that is waiting for pages to be
     * cleaned may return NO_FRAME, and is asked again when a write has finished. */
    frame_t (*choose_victim)(void);

    /* The frame is in use from now on. The access that sets its R bit comes afterwards, if at all:
     * a prepaged page has no fault and perhaps no access. */
    void (*on_load)(frame_t frame);

    /* The frame is in use for the last time. Every on_load has one on_remove. */
    void (*on_remove)(frame_t frame, enum removal why);

    /* Every reference, after on_load if it faulted. Only in a replay or an exact run. */
    void (*on_reference)(frame_t frame);

    void (*on_tick)(void);

    /* For the frame table, the screen and the report: a few characters of state about a frame in
     * use (its counter, age or queue), and the frame that the hand or the queue's head is at. */
    void (*describe)(frame_t frame, char *text, size_t size);
    frame_t (*hand)(void);

    /* A sentence to print below the frame table, or NULL. */
    const char *(*table_note)(void);

    /* For the page's Test yourself: anything else that choose_victim goes by, about a frame in use
     * or, with NO_FRAME, about the policy as a whole. The text starts empty. */
    void (*describe_more)(frame_t frame, char *text, size_t size);

    /* For hand=, after any pages that start in memory have been loaded. */
    void (*set_hand)(frame_t frame);

    /* Under check=on: panics unless the policy's own state agrees with frame_in_use(). */
    void (*check)(void);

    /* Under split=, each process gets its own copy of these variables, such as its own hand, and
     * init is called once for each copy. */
    struct policy_variable {
        void *address;
        size_t size;
    } per_share[12];

    /* Filled in by POLICY(). */
    char name[24];
    struct policy *next;
};

/* Frames. Those from frames_ever_used up have been free since the run began. */
extern frame_t frame_count, frames_ever_used;

static inline frame_t frame_after(frame_t frame)
{
    return frame + 1 == frame_count ? 0 : frame + 1;
}

#define for_each_frame(frame)                                                                      \
    for (frame_t frame = 0; (frame) < frames_ever_used; (frame)++)                                 \
        if (frame_in_use(frame))

/* Between on_load and on_remove. The other accessors, frame_evictable aside, need such a frame. */
bool frame_in_use(frame_t frame);

/* In use, not pinned, and open to this fault. Each call from choose_victim counts as one frame
 * examined. */
bool frame_evictable(frame_t frame);

bool frame_referenced(frame_t frame);
void frame_clear_referenced(frame_t frame);
bool frame_modified(frame_t frame);

/* Starts to write a modified, evictable page, and returns at once. The frame is pinned and stays
 * modified until the write has finished. */
void frame_start_cleaning(frame_t frame);
bool frame_being_cleaned(frame_t frame);

/* Takes an evictable page out of memory, calling on_remove. For on_fault and on_tick. */
void frame_release(frame_t frame);

page_t frame_page(frame_t frame);

/* Grows with every load, so the lowest is the page loaded earliest. */
uint64_t frame_load_order(frame_t frame);

/* Processes are numbered below MAX_PROCESSES. A shared frame belongs to one of its sharers, and
 * passes to another, whose time may be earlier, when that one lets go. */
unsigned frame_owner(frame_t frame);
unsigned running_process(void); /* while the machine idles, the one that ran last */
vtime_t process_time(unsigned process);

/* In on_reference: the time at which this page will be referenced again, or NEVER. */
vtime_t next_use(void);

/* A number from 0 to limit - 1, from the stream that seed= fixes. */
uint32_t policy_random(uint32_t limit);

/* Says why choose_victim chose, or why a page is released: "frame 2 has the lowest counter".
 * The arguments are not evaluated while nobody is watching. */
#define explain(...)                                                                               \
    (policy_is_watched ? (void)format(policy_reason, sizeof policy_reason, __VA_ARGS__) : (void)0)
extern bool policy_is_watched;
extern char policy_reason[128];

/* Defines the policy of a file. An "_" in its name shows as "-". */
#define POLICY(identifier, ...)                                                                    \
    static struct policy identifier##_policy = {__VA_ARGS__};                                      \
    __attribute__((constructor)) static void register_##identifier(void)                           \
    {                                                                                              \
        policy_register(&identifier##_policy, #identifier);                                        \
    }                                                                                              \
    struct policy
void policy_register(struct policy *added, const char *identifier);

/* An entry of per_share. */
// clang-format off
#define PER_SHARE(variable) {&(variable), sizeof(__typeof__(variable))}
// clang-format on

/* Adds a numeric option for a uint32_t of the policy's own, whose first value is the default. */
#define POLICY_OPTION(variable, key, low, high, text)                                              \
    __attribute__((constructor)) static void register_##variable(void)                             \
    {                                                                                              \
        static struct option row = {                                                               \
            key, FOR_BOTH, text, .number = &(variable), .least = (low), .most = (high)};           \
        option_register(&row);                                                                     \
    }                                                                                              \
    struct option
