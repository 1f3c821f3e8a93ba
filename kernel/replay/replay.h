/* Replays. The kernel hands out the references of a string one by one, and user/replay.c really
 * makes each access. Each process in the string has its own replayer, with its own address
 * space. */
#pragma once

#include "lib/cpio.h"

/* Reads the trace, or refs= if it is NULL, and any starting state. */
void replay_prepare(const struct cpio_entry *trace);

/* Call it once the policy and the observers have started. Returns how many replayers to start. */
unsigned replay_start(void);

/* Maps the pages that the running replayer will touch. Only these pages use frames. */
void replay_map_pages(void);

/* SYS_NEXT_REFERENCE. It sleeps until the string's next reference is this replayer's. */
int32_t replay_next_reference(void);

/* Lets every replayer end. If one ends before the string does, the others must not wait for it. */
void replay_stop(void);
