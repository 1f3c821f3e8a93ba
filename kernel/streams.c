/* An exact or steady run must give the same counts wherever its streams lead, and in whatever
 * pieces its input arrives. So in such a run, stat says that every stream is a terminal, which
 * makes glibc flush each line. isatty() says that none is, and a read returns one whole line. */
#include "kernel/streams.h"
#include "drivers/pit.h"
#include "kernel/console.h"
#include "kernel/cpu/user_copy.h"
#include "kernel/time/timers.h"

#define TCGETS     0x5401
#define TIOCGWINSZ 0x5413

#define BYTES_AT_A_TIME 1024

static bool is_terminal(enum stream stream)
{
    return !run_repeats() && (!options.host || options.terminals & 1u << stream);
}

bool stream_is_device(enum stream stream)
{
    return run_repeats() || is_terminal(stream);
}

/* A piece stops at the end of a page. So if part of a buffer is bad, the part before it is
 * copied. */
static uint32_t next_piece(uint32_t address, uint32_t left)
{
    return MIN(left, PAGE_SIZE - address % PAGE_SIZE);
}

/* Input that has come from the host. The two counts only grow, and a byte's place in the ring is
 * its count modulo the ring's size. The ring has room for two deliveries, so that a read can put
 * bytes back if it cannot copy them. */
static struct {
    char ring[2 * INPUT_DELIVERY];
    uint32_t received, taken;
    bool at_end;
} input;

bool stream_input_is_ready(void)
{
    while (input.taken == input.received && !input.at_end) {
        int32_t length = console_receive(input.ring, sizeof input.ring, input.received);
        if (length >= 0) {
            input.received += (uint32_t)length;
            input.at_end = length == 0;
        } else if (run_repeats()) {
            pit_pause(); /* no other process may run meanwhile */
        } else {
            return false;
        }
    }
    return true;
}

static bool input_has_ended(void)
{
    return input.at_end && input.taken == input.received;
}

int32_t stream_read(uint32_t to, uint32_t size)
{
    if (size == 0)
        return 0;
    if (input_has_ended()) {
        input.at_end = false; /* after Ctrl-D, a terminal can be read again */
        return 0;
    }

    uint32_t done = 0;
    bool line_is_whole = false;
    while (done < size && !line_is_whole) {
        if (run_repeats())
            stream_input_is_ready();
        char bytes[BYTES_AT_A_TIME];
        uint32_t got = 0, wanted = next_piece(to + done, MIN(size - done, sizeof bytes));
        while (got < wanted && input.taken != input.received && !line_is_whole) {
            bytes[got] = input.ring[input.taken++ % sizeof input.ring];
            line_is_whole = bytes[got++] == '\n' && run_repeats();
        }
        if (got == 0)
            break;
        if (!copy_to_user(to + done, bytes, got)) {
            input.taken -= got;
            return done ? (int32_t)done : -EFAULT;
        }
        done += got;
    }
    return (int32_t)done;
}

int32_t stream_write(enum stream stream, uint32_t from, uint32_t size)
{
    char bytes[BYTES_AT_A_TIME];
    for (uint32_t done = 0; done < size;) {
        uint32_t wanted = MIN(size - done, sizeof bytes), got = 0;
        while (got < wanted) {
            uint32_t piece = next_piece(from + done + got, wanted - got);
            if (!copy_from_user(bytes + got, from + done + got, piece))
                break;
            got += piece;
        }
        output_writer(stream == STREAM_OUTPUT ? CHANNEL_PROGRAM : CHANNEL_LOG, bytes, got);
        done += got;
        if (got < wanted)
            return done ? (int32_t)done : -EFAULT;
    }
    return (int32_t)size;
}

/* The host's terminal does the editing and the echo. Its settings can be read, and not changed. */
int32_t stream_ioctl(enum stream stream, uint32_t request, uint32_t argument)
{
    static const struct {
        uint32_t input, output, control, local;
        uint8_t discipline, keys[19];
    } usual_settings = {02400, 05, 0277, 0105073, 0, "\003\034\177\025\004\0\001\0\021\023\032"};
    static const uint16_t rows_and_columns[4] = {24, 80};

    if (is_terminal(stream) && request == TCGETS)
        return copy_to_user(argument, &usual_settings, sizeof usual_settings) ? 0 : -EFAULT;
    if (is_terminal(stream) && request == TIOCGWINSZ)
        return copy_to_user(argument, rows_and_columns, sizeof rows_and_columns) ? 0 : -EFAULT;
    return -ENOTTY;
}

unsigned stream_poll(enum stream stream, unsigned events)
{
    if (stream != STREAM_INPUT)
        return events & POLL_WRITABLE;
    if (!(events & POLL_READABLE) || !stream_input_is_ready())
        return 0;
    return input_has_ended() && !stream_is_device(stream) ? POLLHUP : events & POLL_READABLE;
}
