/* Pipes: waiting, the two ends, and writes that must stay whole while their pages are in swap. */
#include "file_cases.h"
#include <limits.h>
#include <poll.h>
#include <sys/uio.h>

#define CAPACITY 65536

static int reader, writer;

static void open_pipe(int flags)
{
    int ends[2];
    EQUAL(flags ? pipe2(ends, flags) : syscall(SYS_pipe, ends), 0);
    reader = ends[0];
    writer = ends[1];
}

static size_t read_fully(char *to, size_t size)
{
    size_t done = 0;
    for (ssize_t got; done < size && (got = read(reader, to + done, size - done)) > 0;)
        done += (size_t)got;
    return done;
}

CASE(QEMU_I386, a_long_write_arrives_whole_and_then_comes_the_end)
{
    open_pipe(0);
    char *pages = map_pages(FILE_PAGES + 1);
    struct iovec parts[] = {{pages, 5}, {pages + 5, CAPACITY}, {0}, {pages + 5 + CAPACITY}};
    parts[3].iov_len = FILE_SIZE - 5 - CAPACITY;
    pid_t child = IN_CHILD(fill(pages, FILE_SIZE, 1), EQUAL(writev(writer, parts, 4), FILE_SIZE));
    EQUAL(close(writer), 0);
    EQUAL(read_fully(pages + 4, FILE_SIZE + 1), FILE_SIZE);
    CHECK(holds(pages + 4, FILE_SIZE, 1) && ending_of(child) == 0);
}

static void write_records(int letter)
{
    char *pages = memset(map_pages(16), letter, 16 * PAGE);
    for (size_t i = 0; i < 14; i++) {
        struct iovec parts[] = {{pages + i * PAGE + 4000, 1000}, {pages + (15 - i) * PAGE, 2000}};
        EQUAL(writev(writer, parts, 2), 3000);
    }
}

static void read_records(void)
{
    char *pages = map_pages(16);
    for (size_t i = 0;; i++) {
        char *record = pages + i % 15 * PAGE + 2000;
        ssize_t got = read(reader, record, 3000);
        if (got == 0)
            return;
        CHECK(got == 3000 && memcmp(record, record + 1, 2999) == 0);
    }
}

CASE(QEMU_I386, short_writes_of_several_processes_do_not_mix)
{
    open_pipe(0);
    for (int letter = 'a'; letter < 'e'; letter++)
        IN_CHILD(write_records(letter));
    EQUAL(close(writer), 0);
    IN_CHILD(read_records());
    read_records();
    for (int status = 0; wait(&status) > 0;)
        EQUAL(status, 0);
}

CASE(QEMU_I386, a_write_without_a_reader_gives_sigpipe)
{
    open_pipe(0);
    EQUAL(close(reader), 0);
    DIES(SIGPIPE, signal(SIGPIPE, SIG_DFL), EQUAL(write(writer, "x", 1), 1));
    signal(SIGPIPE, SIG_IGN);
    FAILS(write(writer, "x", 1), EPIPE);

    open_pipe(0);
    pid_t child =
        IN_CHILD(close(reader), CHECK(write(writer, map_pages(32), 32 * PAGE) <= CAPACITY));
    CHECK(poll(&(struct pollfd){reader, POLLIN}, 1, -1) == 1 && close(reader) == 0);
    EQUAL(ending_of(child), 0);
}

CASE(QEMU_I386, o_nonblock_never_waits)
{
    open_pipe(O_NONBLOCK | O_CLOEXEC);
    char *pages = map_pages(32);
    EQUAL(fcntl(writer, F_GETFD), FD_CLOEXEC);
    FAILS(read(reader, pages, 1), EAGAIN);
    EQUAL(read(reader, pages, 0), 0);
    EQUAL(write(writer, pages, 32 * PAGE), CAPACITY);
    EQUAL(read(reader, pages, 100), 100);
    FAILS(write(writer, pages, PIPE_BUF), EAGAIN);
}

static short events_of(int end)
{
    struct pollfd asked = {end, POLLIN | POLLOUT};
    CHECK(poll(&asked, 1, 0) >= 0);
    return asked.revents;
}

CASE(QEMU_I386, poll_follows_both_ends)
{
    open_pipe(0);
    CHECK(events_of(reader) == 0 && events_of(writer) == POLLOUT);
    CHECK(write(writer, "x", 1) == 1 && events_of(reader) == POLLIN);
    CHECK(close(writer) == 0 && events_of(reader) == (POLLIN | POLLHUP));
    CHECK(read(reader, (char[2]){0}, 2) == 1 && events_of(reader) == POLLHUP);
    open_pipe(0);
    CHECK(close(reader) == 0 && events_of(writer) == (POLLOUT | POLLERR));
}

static void write_a_byte(int number)
{
    (void)number;
    EQUAL(write(writer, "x", 1), 1);
}

static void do_nothing(int number)
{
    (void)number;
}

CASE(QEMU_I386, a_signal_interrupts_a_read)
{
    open_pipe(0);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = write_a_byte, .sa_flags = SA_RESTART},
              NULL);
    ualarm(20000, 0);
    EQUAL(read(reader, (char[1]){0}, 1), 1);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = do_nothing}, NULL);
    ualarm(20000, 20000);
    FAILS(read(reader, (char[1]){0}, 1), EINTR);
}

CASE(LINUX, a_pipe_is_no_file)
{
    struct stat facts;
    open_pipe(0);
    CHECK(fstat(reader, &facts) == 0 && S_ISFIFO(facts.st_mode));
    FAILS(lseek(reader, 0, SEEK_SET), ESPIPE);
    FAILS(pwrite(writer, "x", 1, 0), ESPIPE);
    FAILS(write(reader, "x", 1), EBADF);
    FAILS(syscall(SYS_write, writer, 16, 1), EFAULT);
    FAILS(pipe2((int[2]){0}, O_APPEND), EINVAL);
    FAILS(syscall(SYS_pipe, 16), EFAULT);
    EQUAL(dup(0), writer + 1);
}
