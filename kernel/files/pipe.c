/* The ring of bytes behind a pipe. */
#include "kernel/files/pipe.h"
#include "kernel/cpu/user_copy.h"
#include "kernel/signal/send.h"
#include "mm/kernel_memory.h"

#define MAX_PIPES 256
#define CAPACITY  (PIPE_PAGES * PAGE_SIZE)

static struct pipe pipes[MAX_PIPES];

struct pipe *pipe_create(void)
{
    for (struct pipe *pipe = pipes; pipe < pipes + MAX_PIPES; pipe++) {
        if (!pipe->has_reader && !pipe->has_writer) {
            *pipe = (struct pipe){.has_reader = true, .has_writer = true};
            return pipe;
        }
    }
    return NULL;
}

static void wake_watchers(struct pipe *pipe)
{
    for (unsigned number = 0; pipe->watchers; number++, pipe->watchers >>= 1)
        if (pipe->watchers & 1)
            process_wake(&processes[number]);
}

void pipe_close(struct pipe *pipe, bool write_end)
{
    if (write_end)
        pipe->has_writer = false;
    else
        pipe->has_reader = false;
    wake_watchers(pipe);
    for (unsigned i = 0; i < PIPE_PAGES && !pipe->has_reader && !pipe->has_writer; i++)
        if (pipe->pages[i])
            kernel_page_free(pipe->pages[i]);
}

static void watch(struct pipe *pipe)
{
    pipe->watchers |= 1ull << (current_process - processes);
}

bool pipe_can_read(struct pipe *pipe)
{
    watch(pipe);
    return pipe->length > 0 || !pipe->has_writer;
}

bool pipe_can_write(struct pipe *pipe, uint32_t size)
{
    watch(pipe);
    return CAPACITY - pipe->length >= (size <= PIPE_BUF ? size : 1) || !pipe->has_reader;
}

/* A piece stays within one page on each side, so it is copied whole or not at all. */
static uint32_t next_piece(uint32_t in_ring, uint32_t in_buffer, uint32_t most)
{
    return MIN(most, PAGE_SIZE - MAX(in_ring % PAGE_SIZE, in_buffer % PAGE_SIZE));
}

MAY_SLEEP int32_t pipe_read(struct pipe *pipe, uint32_t to, uint32_t size)
{
    uint32_t done = 0;
    while (done < size && pipe->length > 0) {
        uint32_t at = pipe->start;
        uint32_t piece = next_piece(at, to + done, MIN(size - done, pipe->length));
        if (!copy_to_user(to + done, pipe->pages[at / PAGE_SIZE] + at % PAGE_SIZE, piece))
            return done ? (int32_t)done : -EFAULT;
        done += piece;
        pipe->length -= piece;
        pipe->start = pipe->length ? (at + piece) % CAPACITY : 0; /* so most pipes use one page */
        wake_watchers(pipe);
    }
    return (int32_t)done;
}

MAY_SLEEP int32_t pipe_write(struct pipe *pipe, uint32_t from, uint32_t size)
{
    if (size > 0 && !pipe->has_reader) {
        signal_send(current_process,
                    (struct signal_info){SIGPIPE, .sender = current_process->pid, .user = USER_ID});
        return -EPIPE;
    }
    uint32_t done = 0;
    while (done < size && pipe->length < CAPACITY) {
        uint32_t at = (pipe->start + pipe->length) % CAPACITY;
        uint32_t piece = next_piece(at, from + done, MIN(size - done, CAPACITY - pipe->length));
        uint8_t **page = &pipe->pages[at / PAGE_SIZE];
        if (!*page)
            *page = kernel_page_allocate();
        if (!*page)
            return done ? (int32_t)done : -ENOMEM;
        if (!copy_from_user(*page + at % PAGE_SIZE, from + done, piece))
            return done ? (int32_t)done : -EFAULT;
        done += piece;
        pipe->length += piece;
        wake_watchers(pipe);
    }
    return (int32_t)done;
}
