/* This folder holds what an exercise adds to a plain replay: a starting state, processes and their
 * shares. It is portable, and the kernel and the simulator call it in the same order:
 *
 *   vectors_expand()    before the string is opened
 *   start_read()        once its pages can be given indexes
 *   exercise_settle()   once it is read, and `workload` is filled in
 *   exercise_start()    after policy_start() and observers_start()
 *   preload()           just before the first reference
 *   answer_write()      just after the last */
#pragma once

#include "mm/observe/answer.h"
#include "mm/replay/preload.h"
#include "mm/replay/processes.h"
#include "mm/replay/start.h"
#include "mm/replay/vectors.h"

/* The items may be only the first of a long string, unless shares_are_wanted(). The offsets are
 * those of the accesses, or NULL. */
void exercise_settle(const reference_t *items, size_t count, bool is_whole,
                     const uint32_t *offsets);

void exercise_start(void);

/* Under tick=marked, says so if the whole string has no mark. exercise_settle() calls it. */
void notice_missing_marks(const reference_t *items, size_t count);
