/* Standard input, output and error, when they lead to the host's terminal or pipes. */
#pragma once

#include "kernel/cpu/sleep.h"

enum stream {
    STREAM_INPUT,
    STREAM_OUTPUT,
    STREAM_ERROR,
};

enum poll_events {
    POLLIN = 0x001,
    POLLOUT = 0x004,
    POLLERR = 0x008,
    POLLHUP = 0x010,
    POLLNVAL = 0x020,
    POLLRDNORM = 0x040,
    POLLWRNORM = 0x100,
    POLL_READABLE = POLLIN | POLLRDNORM,
    POLL_WRITABLE = POLLOUT | POLLWRNORM,
};

/* Whether standard input has bytes, or has ended. No interrupt announces input, so a process that
 * waits for it must ask again and again. In an exact or steady run, this itself waits. */
bool stream_input_is_ready(void);

/* These work like the system calls of the same names. Read only when the input is ready. */
MAY_SLEEP int32_t stream_read(uint32_t to, uint32_t size);
MAY_SLEEP int32_t stream_write(enum stream stream, uint32_t from, uint32_t size);
MAY_SLEEP int32_t stream_ioctl(enum stream stream, uint32_t request, uint32_t argument);

/* Returns those of the events that are true now. */
unsigned stream_poll(enum stream stream, unsigned events);

/* Whether stat calls it a terminal device, and not a pipe. */
bool stream_is_device(enum stream stream);
