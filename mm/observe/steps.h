/* Gathers events into steps, the units that people watch: a hit, a whole fault, or a tick. */
#pragma once

#include "mm/observe/events.h"

enum step_kind {
    STEP_HIT, /* only in a replay or an exact run */
    STEP_FAULT,
    STEP_TICK,
};

/* Pages are held by number, since a page_t may not outlive its process. */
struct step {
    enum step_kind kind;
    uint64_t time, page, victim;
    uint64_t eviction; /* which of the run's evictions took the victim, from 1 */
    unsigned process;
    uint32_t pid, victim_pid;    /* see process_id() */
    frame_t frame, victim_frame; /* a fault that loads nothing may end with NO_FRAME */
    enum page_source source;
    struct source_line line; /* of a fault */
    bool write, filled, failed, evicted, victim_modified;
    bool share_was_full; /* under split=, that is why there is a victim */
    uint32_t releases, writebacks;
    char reason[sizeof policy_reason]; /* for the victim, or else for the last release */
};

/* A program's fault has failed; or it slept, and found that another process had done its work. */
static inline bool loads_nothing(const struct step *step)
{
    return !is_replay() && step->kind == STEP_FAULT && !step->filled;
}

struct step_listener {
    void (*hear)(const struct step *step);
    struct step_listener *next;
};

void add_step_listener(struct step_listener *listener);

/* The largest pid that a program's steps have had so far. It counts every run= from the start. */
extern uint32_t highest_pid;

/* Of a reference, from 0, that has an offset. The frame is numbered as the problem has it. */
uint64_t physical_address(uint32_t reference, frame_t frame);

/* Copies policy_reason, with the problem's own numbers for the frames that it names. */
void copy_reason(char *text, size_t size);

/* In a replay or an exact run, the number of the latest reference to have begun, from 1.
 * Otherwise milliseconds. It needs a step listener, added before the listener that asks. */
uint64_t observed_time(void);
