/* Torture's files and shared memory. All the processes share one file and one piece of anonymous
 * memory. Each process has its own few words in every page, which we call its lane. So it knows
 * what it must read there, whatever the others are doing. */
#pragma once

#include "user/torture/model.h"

#define LANES 32

void sharing_init(void);

/* A parent writes a pattern in its child's lane, and expects another pattern there after the child
 * has ended. A set of lanes has one bit for each lane. A process uses the lowest lane of its
 * set. */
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
