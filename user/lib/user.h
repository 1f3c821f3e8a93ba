/* The bundled programs' C library. There is no errno: a call that fails returns minus the error's
 * number, as the kernel does. */
#pragma once

#include "lib/format.h"
#include "lib/random.h"
#include "lib/string.h"
#include "user/lib/linux.h"

int main(int argc, char **argv);

long system_call(long number, long a, long b, long c, long d, long e, long f);

/* A high address is also negative as a long. So only -4095 to -1 are errors. */
static inline bool is_error(long result)
{
    return (unsigned long)result > -4096ul;
}

_Noreturn void exit(int status);
long fork(void);
long execve(const char *path, char *const argv[], char *const environment[]);
long waitpid(long child, int *status, int options);
long getpid(void);
long sched_yield(void);

/* The start of siginfo_t. */
struct signal_info {
    int number, error, cause;
    void *address; /* of a fault */
};

/* A handler may interrupt another, and an interrupted system call starts again. A NULL handler
 * restores the signal's default action. */
long catch_signal(int number, void (*handler)(int number, struct signal_info *info, void *context));
long kill(long process, int number);
long alarm_after(uint32_t microseconds); /* 0 cancels it */

struct iovec {
    void *start;
    size_t size;
};

long open(const char *path, int flags);
long close(int file);
long read(int file, void *buffer, size_t size);
long pread(int file, void *buffer, size_t size, uint32_t offset);
long write(int file, const void *buffer, size_t size);
long pwrite(int file, const void *buffer, size_t size, uint32_t offset);
long readv(int file, const struct iovec *parts, int count);
long writev(int file, const struct iovec *parts, int count);
long ftruncate(int file, uint32_t size);
long unlink(const char *path);

/* These three return an address. */
long brk(uintptr_t end);
long mmap2(void *address, size_t size, int protection, int flags, int file, uint32_t first_page);
long mremap(void *address, size_t size, size_t new_size, int flags, void *new_address);

long munmap(void *address, size_t size);
long mprotect(void *address, size_t size, int protection);
long madvise(void *address, size_t size, int advice);
long msync(void *address, size_t size, int flags);
long mlock(const void *address, size_t size);
long munlockall(void);

/* A line of ordinary length goes out in one write, so those of several processes do not mix. */
void printf(const char *pattern, ...) PRINTF_LIKE(1, 2);
void dprintf(int file, const char *pattern, ...) PRINTF_LIKE(2, 3);
void vdprintf(int file, const char *pattern, va_list values);
