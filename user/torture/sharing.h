/* Torture's files and shared memory.
 *
 * The whole family shares one file and one piece of anonymous memory. So that each process knows
 * what it must read, whatever the others are doing, it has a lane: its own few words of each page.
 */
#pragma once

#include "user/torture/model.h"

#define LANES 32

void sharing_init(void);

/* A parent leaves a pattern in its child's lane, and finds another there once the child has gone.
 * A set of lanes has a bit for each, and a process uses the lowest of its set. */
uint32_t lanes_give(uint32_t count, uint32_t token);
void lanes_adopt(uint32_t given, uint32_t token);
void lanes_leave(uint32_t token);
void lanes_take_back(uint32_t given, uint32_t token);

/* Through any of the mappings, or by a system call. */
void read_shared(void);
void write_shared(void);

void change_view(void);
void copy_privately(void);

/* A file that only this process uses, so that it always knows the size. */
void use_scratch_file(void);
