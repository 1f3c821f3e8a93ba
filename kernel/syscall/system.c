/* Questions about the machine. In an exact run the answers are the same every time, whatever the
 * policy, the frames or the RAM, so that the program makes the same references. */
#include "kernel/exec.h"
#include "kernel/memory_manager.h"
#include "kernel/syscall/calls.h"
#include "kernel/time/timers.h"
#include "mm/kernel_memory.h"
#include "mm/space/operations.h"

#define EXACT_RUN_RAM (128 << 20)
#define PR_GET_NAME   16

enum resource {
    RLIMIT_STACK = 3,
    RLIMIT_NPROC = 6,
    RLIMIT_NOFILE = 7,
    RLIMIT_MEMLOCK = 8,
    RLIMIT_SIGPENDING = 11,
    RESOURCE_COUNT = 16,
};

/* There is one generator, and it never waits. So it serves for all of these. */
enum random_flags {
    GRND_NONBLOCK = 1,
    GRND_RANDOM = 2,
    GRND_INSECURE = 4,
};

int32_t sys_getrandom(const uint32_t *argument)
{
    uint32_t size = MIN(argument[1], 1u << 25), source = argument[2] & ~GRND_NONBLOCK;
    if (source && source != GRND_RANDOM && source != GRND_INSECURE)
        return -EINVAL;
    if (!is_user_range(argument[0], size))
        return -EFAULT;
    for (uint32_t done = 0; done < size; done += sizeof(uint32_t)) {
        uint32_t bytes = program_random();
        if (give_user(argument[0] + done, &bytes, MIN(size - done, sizeof bytes)))
            return done ? (int32_t)done : -EFAULT;
    }
    return (int32_t)size;
}

/* The total is all of RAM and not frames=, because glibc's qsort picks its algorithm by it. */
int32_t sys_sysinfo(const uint32_t *argument)
{
    struct {
        uint32_t uptime, loads[3], total_ram, free_ram, shared_ram, buffer_ram;
        uint32_t total_swap, free_swap, processes, high[2], unit, padding[2];
    } answer = {(uint32_t)(program_clock() / A_SECOND), .total_ram = EXACT_RUN_RAM,
                .free_ram = EXACT_RUN_RAM / 2, .unit = 1};
    if (!options.exact) {
        struct memory_totals totals = memory_totals();
        answer.total_ram = ram_size;
        answer.free_ram = ram_size - totals.used_frames * PAGE_SIZE;
        answer.total_swap = totals.slots * PAGE_SIZE;
        answer.free_swap = totals.free_slots * PAGE_SIZE;
    }
    for_each_process (process)
        answer.processes++;
    return give_user(argument[0], &answer, sizeof answer);
}

int32_t sys_uname(const uint32_t *argument)
{
    /* C libraries refuse to start if the version of Linux seems too old. */
    static const char names[6][65] = {"Linux", "trap14", "6.1.0-trap14", "trap14", "i686", ""};
    return give_user(argument[0], names, sizeof names);
}

static uint64_t limit_of(uint32_t resource)
{
    switch (resource) {
    case RLIMIT_STACK:
        return KERNEL_BASE - STACK_LIMIT;
    case RLIMIT_NPROC:
        return MAX_PROCESSES;
    case RLIMIT_MEMLOCK:
        return (uint64_t)lockable_frames() * PAGE_SIZE;
    case RLIMIT_NOFILE:
        return MAX_DESCRIPTORS;
    case RLIMIT_SIGPENDING:
        return MOST_QUEUED_SIGNALS;
    default:
        return UINT64_MAX;
    }
}

int32_t sys_ugetrlimit(const uint32_t *argument)
{
    const uint32_t limits[] = {(uint32_t)limit_of(argument[0]), (uint32_t)limit_of(argument[0])};
    return argument[0] < RESOURCE_COUNT ? give_user(argument[1], limits, sizeof limits) : -EINVAL;
}

int32_t sys_prlimit64(const uint32_t *argument)
{
    const uint64_t limits[] = {limit_of(argument[1]), limit_of(argument[1])};
    if (!process_find(argument[0]))
        return -ESRCH;
    if (argument[1] >= RESOURCE_COUNT)
        return -EINVAL;
    if (argument[2]) /* no limit can be changed */
        return -EPERM;
    return argument[3] ? give_user(argument[3], limits, sizeof limits) : 0;
}

int32_t sys_prctl(const uint32_t *argument)
{
    char name[16] = "";
    format(name, sizeof name, "%s", current_process->name);
    return argument[0] == PR_GET_NAME ? give_user(argument[1], name, sizeof name) : -EINVAL;
}

/* There is one CPU. */
int32_t sys_sched_getaffinity(const uint32_t *argument)
{
    const uint32_t processors = 1;
    if (argument[1] == 0 || argument[1] % sizeof processors)
        return -EINVAL;
    if (!process_find(argument[0]))
        return -ESRCH;
    return give_user(argument[2], &processors, sizeof processors) ? -EFAULT
                                                                  : (int32_t)sizeof processors;
}

/* The set must include CPU 0, on which the process already runs. */
int32_t sys_sched_setaffinity(const uint32_t *argument)
{
    uint8_t processors = 0;
    if (argument[1] && !copy_from_user(&processors, argument[2], sizeof processors))
        return -EFAULT;
    if (!process_find(argument[0]))
        return -ESRCH;
    return processors & 1 ? 0 : -EINVAL;
}

/* The numbers of the CPU and of its NUMA node. */
int32_t sys_getcpu(const uint32_t *argument)
{
    const uint32_t zero = 0;
    for (unsigned i = 0; i < 2; i++)
        if (argument[i] && give_user(argument[i], &zero, sizeof zero))
            return -EFAULT;
    return 0;
}

int32_t sys_getuid32(const uint32_t *argument)
{
    (void)argument;
    return USER_ID;
}

/* There is one user, and one group. BusyBox sets its ids to them when it starts. */
int32_t sys_setuid32(const uint32_t *argument)
{
    return argument[0] == USER_ID ? 0 : -EPERM;
}
