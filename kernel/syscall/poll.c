/* poll: a file is always ready, so it waits only for pipes and for standard input. */
#include "kernel/syscall/calls.h"
#include "kernel/time/timers.h"

struct poll_request {
    int32_t descriptor;
    uint16_t wanted, found;
};

static unsigned events_of_pipe(const struct open_file *open, unsigned wanted)
{
    struct pipe *pipe = open->node.pipe;
    if (is_open_to_write(open))
        return (pipe_can_write(pipe, PIPE_BUF) ? wanted & POLL_WRITABLE : 0) |
               (pipe->has_reader ? 0 : POLLERR);
    return (pipe_can_read(pipe) && pipe->length ? wanted & POLL_READABLE : 0) |
           (pipe->has_writer ? 0 : POLLHUP);
}

static unsigned events_of(const struct poll_request *request)
{
    if (request->descriptor < 0)
        return 0;
    const struct open_file *open = opened((uint32_t)request->descriptor);
    if (!open)
        return POLLNVAL;
    if (open->node.kind == NODE_PIPE)
        return events_of_pipe(open, request->wanted);
    return open->node.kind != NODE_STREAM ? request->wanted & (POLL_READABLE | POLL_WRITABLE)
                                          : stream_poll(open->node.stream, request->wanted);
}

int32_t sys_poll(const uint32_t *argument)
{
    struct poll_request requests[MAX_DESCRIPTORS];
    uint32_t count = argument[1], size = count * sizeof *requests;
    if (count > COUNT_OF(requests))
        return -EINVAL;
    if (count && !copy_from_user(requests, argument[0], size))
        return -EFAULT;
    bool for_ever = (int32_t)argument[2] < 0;
    uint64_t deadline = for_ever ? NEVER : program_clock() + (uint64_t)argument[2] * 1000;

    for (;;) {
        int32_t ready = 0;
        for (uint32_t i = 0; i < count; i++) {
            requests[i].found = (uint16_t)events_of(&requests[i]);
            ready += requests[i].found != 0;
        }
        if (ready || program_clock() >= deadline)
            return count && give_user(argument[0], requests, size) ? -EFAULT : ready;
        if (process_is_interrupted())
            return -EINTR;
        sleep_until(run_repeats() ? deadline : program_clock() + 1);
    }
}
