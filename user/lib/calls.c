/* A C function for each system call. */
#include "user/lib/user.h"

void leave_handler(void); /* in start.S */

static long call3(long number, long a, long b, long c)
{
    return system_call(number, a, b, c, 0, 0, 0);
}

void exit(int status)
{
    for (;;)
        call3(SYS_EXIT_GROUP, status, 0, 0);
}

long fork(void)
{
    return call3(SYS_FORK, 0, 0, 0);
}

long execve(const char *path, char *const argv[], char *const environment[])
{
    return call3(SYS_EXECVE, (long)path, (long)argv, (long)environment);
}

long waitpid(long child, int *status, int options)
{
    return call3(SYS_WAIT4, child, (long)status, options);
}

long getpid(void)
{
    return call3(SYS_GETPID, 0, 0, 0);
}

long sched_yield(void)
{
    return call3(SYS_SCHED_YIELD, 0, 0, 0);
}

long catch_signal(int number, void (*handler)(int number, struct signal_info *info, void *context))
{
    const uintptr_t action[5] = {(uintptr_t)handler,
                                 SA_SIGINFO | SA_RESTORER | SA_RESTART | SA_NODEFER,
                                 (uintptr_t)leave_handler}; /* and an empty mask */
    return system_call(SYS_RT_SIGACTION, number, (long)action, 0, 8, 0, 0);
}

long kill(long process, int number)
{
    return call3(SYS_KILL, process, number, 0);
}

long alarm_after(uint32_t microseconds)
{
    const uint32_t timer[] = {0, 0, microseconds / 1000000, microseconds % 1000000};
    return call3(SYS_SETITIMER, 0, (long)timer, 0);
}

long open(const char *path, int flags)
{
    return call3(SYS_OPEN, (long)path, flags, 0600);
}

long close(int file)
{
    return call3(SYS_CLOSE, file, 0, 0);
}

long read(int file, void *buffer, size_t size)
{
    return call3(SYS_READ, file, (long)buffer, (long)size);
}

long pread(int file, void *buffer, size_t size, uint32_t offset)
{
    return system_call(SYS_PREAD64, file, (long)buffer, (long)size, (long)offset, 0, 0);
}

long write(int file, const void *buffer, size_t size)
{
    return call3(SYS_WRITE, file, (long)buffer, (long)size);
}

long pwrite(int file, const void *buffer, size_t size, uint32_t offset)
{
    return system_call(SYS_PWRITE64, file, (long)buffer, (long)size, (long)offset, 0, 0);
}

long readv(int file, const struct iovec *parts, int count)
{
    return call3(SYS_READV, file, (long)parts, count);
}

long writev(int file, const struct iovec *parts, int count)
{
    return call3(SYS_WRITEV, file, (long)parts, count);
}

long ftruncate(int file, uint32_t size)
{
    return call3(SYS_FTRUNCATE, file, (long)size, 0);
}

long unlink(const char *path)
{
    return call3(SYS_UNLINK, (long)path, 0, 0);
}

long brk(uintptr_t end)
{
    return call3(SYS_BRK, (long)end, 0, 0);
}

long mmap2(void *address, size_t size, int protection, int flags, int file, uint32_t first_page)
{
    return system_call(SYS_MMAP2, (long)address, (long)size, protection, flags, file,
                       (long)first_page);
}

long mremap(void *address, size_t size, size_t new_size, int flags, void *new_address)
{
    return system_call(SYS_MREMAP, (long)address, (long)size, (long)new_size, flags,
                       (long)new_address, 0);
}

long munmap(void *address, size_t size)
{
    return call3(SYS_MUNMAP, (long)address, (long)size, 0);
}

long mprotect(void *address, size_t size, int protection)
{
    return call3(SYS_MPROTECT, (long)address, (long)size, protection);
}

long madvise(void *address, size_t size, int advice)
{
    return call3(SYS_MADVISE, (long)address, (long)size, advice);
}

long msync(void *address, size_t size, int flags)
{
    return call3(SYS_MSYNC, (long)address, (long)size, flags);
}

long mlock(const void *address, size_t size)
{
    return call3(SYS_MLOCK, (long)address, (long)size, 0);
}

long munlockall(void)
{
    return call3(SYS_MUNLOCKALL, 0, 0, 0);
}
