/* Temporary pins let every instruction finish, under any policy.
 *
 * One instruction can need six pages at once, and a policy might evict the first to load the last.
 * So the pages that an instruction has faulted on stay pinned until the process is seen to move on.
 * If pins take up all the frames, the process that has had its pins longest may evict pages that
 * others have pinned. So that process must never wait for another: see kernel/cpu/sleep.h. */
#pragma once

#include "kernel/cpu/trap.h"
#include "mm/frame.h"

/* Identifies one execution of an instruction. If two traps have the same registers, then the same
 * instruction is being tried again, and it needs the same pages. */
struct instruction {
    uint32_t registers[9];
};

/* Returns whether this trap comes from the instruction in *last. Then it updates *last. */
bool is_same_instruction(struct instruction *last, const struct trap_frame *trap);

/* Call this at each fault. If the fault comes from a new instruction, or if trap is NULL, it unpins
 * the frames that the process had pinned before. */
void pins_begin(const struct space *space, const struct trap_frame *trap);
void pin_frame(struct frame *frame, const struct space *space);
void unpin_frames(const struct space *space);

/* Call this at each tick in ring 3. If the process has not faulted since the previous tick, its
 * instruction has finished, so its frames are unpinned. */
void pins_tick(const struct space *space);

/* The process whose instruction has pinned the frame, or NULL. */
const struct space *frame_pinner(const struct frame *frame);
bool may_break_pins(const struct space *space);
