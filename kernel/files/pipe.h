/* Pipes. A pipe is a ring of bytes in kernel memory, with one open file at each end.
 *
 * Nothing here waits for the other end. The caller waits until the pipe is ready, and keeps the
 * pipe's lock while it copies; see kernel/syscall/contents.c. */
#pragma once

#include "kernel/cpu/layout.h"
#include "kernel/cpu/sleep.h"

#define PIPE_PAGES 16
#define PIPE_BUF   4096 /* a write of up to this many bytes is never split */

struct pipe {
    bool has_reader, has_writer; /* whether each end is open; if neither is, the pipe is unused */
    uint32_t start, length;      /* of the bytes that wait in the ring */
    uint8_t *pages[PIPE_PAGES];  /* each is allocated when it is first needed */
    struct sleep_lock lock;
    uint64_t watchers; /* one bit for each process that must be woken at the next change */
};

/* Returns a pipe with both ends open, or NULL if there are too many. */
struct pipe *pipe_create(void);
void pipe_close(struct pipe *pipe, bool write_end);

/* Both return whether a call would go on without waiting. They also make sure that the running
 * process is woken when the pipe next changes. */
bool pipe_can_read(struct pipe *pipe);
bool pipe_can_write(struct pipe *pipe, uint32_t size);

/* Both copy as many bytes as they can now. They return that number, or minus an error number. */
MAY_SLEEP int32_t pipe_read(struct pipe *pipe, uint32_t to, uint32_t size);
MAY_SLEEP int32_t pipe_write(struct pipe *pipe, uint32_t from, uint32_t size);
