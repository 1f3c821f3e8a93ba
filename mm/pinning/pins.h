/* Temporary pins let every instruction finish, under any policy.
 *
 * One instruction can need six pages at once, and a policy might evict the first to load the last.
 * So the pages that an instruction has faulted on stay pinned until the process is seen to move on.
 * If pins take up all the frames, the process that has had its pins longest may evict pages that
 * others have pinned. So that process must never wait for another: see kernel/cpu/sleep.h. */
#pragma once

#include "kernel/cpu/trap.h"
#include "mm/frame.h"

/* One execution of an instruction. With the same registers, it needs the same pages. */
struct instruction {
    uint32_t registers[9];
};

/* Makes *last the instruction of this trap, and returns whether it was so already. */
bool is_same_instruction(struct instruction *last, const struct trap_frame *trap);

/* Call it at each fault. It unpins the pages of an earlier instruction; all, if trap is NULL. */
void pins_begin(const struct space *space, const struct trap_frame *trap);
void pin_frame(struct frame *frame, const struct space *space);
void unpin_frames(const struct space *space);

/* At each tick in ring 3: a process that has not faulted since the last one has moved on. */
void pins_tick(const struct space *space);

/* The process whose instruction has pinned the frame, or NULL. */
const struct space *frame_pinner(const struct frame *frame);
bool may_break_pins(const struct space *space);
