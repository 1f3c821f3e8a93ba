/* The first steps of a run and what each did to the frames, for the frame table and the report. */
#pragma once

#include "mm/observe/frame_view.h"
#include "mm/observe/steps.h"

#define HISTORY_FRAMES 256  /* the history ends when more than these have been used */
#define TABLE_ACCESSES 2000 /* and after this many hits and faults, even under table=on */

struct past_step {
    struct step step;
    frame_t hand, resident;
    const struct frame_view *changes; /* the frames that differ from the step before, in order */
    uint32_t change_count;
};

extern struct history {
    struct past_step *steps; /* without the ticks that changed nothing, unless they are marked */
    uint32_t length, most_steps;
    uint32_t logged;        /* the event log has only this many, to keep it small */
    struct past_step start; /* the starting state, if any. The first step's changes repeat it */
    frame_t frames;         /* how many were used */
    bool cut_short;
} history;

/* Starts to record. Further calls do nothing. */
void history_start(void);

/* The pages that start in memory are there now. */
void history_note_start(void);

/* Whether the event log will have every step that has been taken so far. */
static inline bool all_steps_are_logged(void)
{
    return !history.cut_short && history.logged == history.length;
}

/* Whether the frame table has rows for the policy's state. If it has none, the steps after the
 * logged ones leave the state out: a place in a queue changes in every frame at every fault. */
bool table_shows_state(void);

/* The frame as that step left it, or NULL if it was free. */
const struct frame_view *frame_after_step(const struct past_step *past, frame_t frame);
