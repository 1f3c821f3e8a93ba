/* Clocks, sleeping and alarms. */
#include "kernel/syscall/time.h"
#include "kernel/syscall/calls.h"

#define BOOT_TIME       1000000000ull /* every run starts at this Unix time, in 2001 */
#define TIMER_ABSTIME   1
#define ITIMER_REAL     0
#define LONGEST_SECONDS (1ull << 40) /* longer than any run, but too small to overflow */

static bool is_cpu_clock(uint32_t clock)
{
    /* clock_getcpuclockid() returns negative ids. -6 and -2 mean the caller's own CPU time. */
    return clock == CLOCK_PROCESS_CPUTIME_ID || clock == CLOCK_THREAD_CPUTIME_ID ||
           clock == (uint32_t)-6 || clock == (uint32_t)-2;
}

static bool clock_exists(uint32_t clock)
{
    return clock <= CLOCK_BOOTTIME_ALARM || clock == CLOCK_TAI || is_cpu_clock(clock);
}

static uint64_t clock_origin(uint32_t clock)
{
    bool tells_date = clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE ||
                      clock == CLOCK_REALTIME_ALARM || clock == CLOCK_TAI;
    return tells_date ? BOOT_TIME * A_SECOND : 0;
}

static uint64_t read_clock(uint32_t clock)
{
    if (!is_cpu_clock(clock))
        return clock_origin(clock) + program_clock();
    struct cpu_time time = cpu_time_of(current_process);
    return time.user + time.system;
}

static int32_t give_timespec(uint32_t to, enum time_width width, uint64_t time)
{
    const uint64_t wide[] = {time / A_SECOND, time % A_SECOND * 1000};
    const uint32_t narrow[] = {(uint32_t)wide[0], (uint32_t)wide[1]};
    return width == TIME_64 ? give_user(to, wide, sizeof wide)
                            : give_user(to, narrow, sizeof narrow);
}

int32_t read_deadline(uint32_t from, enum time_width width, int32_t clock, uint64_t *deadline)
{
    int32_t words[4]; /* in the 64-bit form, the last word is padding */
    if (!copy_from_user(words, from, width == TIME_64 ? 16 : 8))
        return -EFAULT;
    int64_t seconds = width == TIME_64 ? words[1] * (1ll << 32) + (uint32_t)words[0] : words[0];
    uint32_t nanoseconds = (uint32_t)words[width == TIME_64 ? 2 : 1];
    if (seconds < 0 || nanoseconds >= A_SECOND * 1000)
        return -EINVAL;

    uint64_t time = MIN((uint64_t)seconds, LONGEST_SECONDS) * A_SECOND + (nanoseconds + 999) / 1000;
    *deadline = clock == FROM_NOW ? program_clock() + time
                                  : time - MIN(time, clock_origin((uint32_t)clock));
    return 0;
}

static int32_t give_clock(const uint32_t *argument, enum time_width width)
{
    if (!clock_exists(argument[0]))
        return -EINVAL;
    return give_timespec(argument[1], width, read_clock(argument[0]));
}

int32_t sys_clock_gettime(const uint32_t *argument)
{
    return give_clock(argument, TIME_32);
}

int32_t sys_clock_gettime64(const uint32_t *argument)
{
    return give_clock(argument, TIME_64);
}

static int32_t give_resolution(const uint32_t *argument, enum time_width width)
{
    if (!clock_exists(argument[0]))
        return -EINVAL;
    return argument[1] ? give_timespec(argument[1], width, 1) : 0;
}

int32_t sys_clock_getres(const uint32_t *argument)
{
    return give_resolution(argument, TIME_32);
}

int32_t sys_clock_getres64(const uint32_t *argument)
{
    return give_resolution(argument, TIME_64);
}

int32_t sys_gettimeofday(const uint32_t *argument)
{
    struct timeval now = timeval_of(read_clock(CLOCK_REALTIME));
    const uint32_t greenwich[2] = {0};
    if (argument[0] && give_user(argument[0], &now, sizeof now))
        return -EFAULT;
    return argument[1] ? give_user(argument[1], greenwich, sizeof greenwich) : 0;
}

int32_t sys_time(const uint32_t *argument)
{
    int32_t seconds = timeval_of(read_clock(CLOCK_REALTIME)).seconds;
    return argument[0] && give_user(argument[0], &seconds, sizeof seconds) ? -EFAULT : seconds;
}

int32_t sys_times(const uint32_t *argument)
{
    const uint32_t unit = A_CLOCK_TICK;
    struct cpu_time own = cpu_time_of(current_process), children = current_process->children.time;
    const uint32_t times[] = {(uint32_t)(own.user / unit), (uint32_t)(own.system / unit),
                              (uint32_t)(children.user / unit), (uint32_t)(children.system / unit)};
    if (argument[0] && give_user(argument[0], times, sizeof times))
        return -EFAULT;
    return (int32_t)(program_clock() / unit);
}

static int32_t sleep_on_clock(const uint32_t *argument, enum time_width width)
{
    uint32_t clock = argument[0], remainder_at = argument[3];
    bool absolute = argument[1] & TIMER_ABSTIME;
    if (!clock_exists(clock) || is_cpu_clock(clock) || (argument[1] & ~TIMER_ABSTIME))
        return -EINVAL;
    uint64_t deadline;
    int32_t error =
        read_deadline(argument[2], width, absolute ? (int32_t)clock : FROM_NOW, &deadline);
    if (error)
        return error;

    for (uint64_t now; (now = program_clock()) < deadline; sleep_until(deadline)) {
        if (process_is_interrupted()) {
            if (remainder_at && !absolute && give_timespec(remainder_at, width, deadline - now))
                return -EFAULT;
            return -EINTR;
        }
    }
    return 0;
}

int32_t sys_clock_nanosleep(const uint32_t *argument)
{
    return sleep_on_clock(argument, TIME_32);
}

int32_t sys_clock_nanosleep64(const uint32_t *argument)
{
    return sleep_on_clock(argument, TIME_64);
}

int32_t sys_nanosleep(const uint32_t *argument)
{
    return sys_clock_nanosleep((const uint32_t[]){CLOCK_MONOTONIC, 0, argument[0], argument[1]});
}

/* Returns 0 only if no alarm is set. */
static uint64_t time_to_alarm(void)
{
    uint64_t now = program_clock(), moment = current_process->alarm_at;
    return moment == NEVER ? 0 : MAX(moment, now + 1) - now;
}

int32_t sys_alarm(const uint32_t *argument)
{
    uint64_t left = time_to_alarm();
    alarm_set(argument[0] ? program_clock() + (uint64_t)argument[0] * A_SECOND : NEVER, 0);
    return left ? (int32_t)MAX((left + A_SECOND / 2) / A_SECOND, 1) : 0;
}

int32_t sys_getitimer(const uint32_t *argument)
{
    const struct timeval timer[] = {timeval_of(current_process->alarm_interval),
                                    timeval_of(time_to_alarm())};
    return argument[0] == ITIMER_REAL ? give_user(argument[1], timer, sizeof timer) : -EINVAL;
}

int32_t sys_setitimer(const uint32_t *argument)
{
    struct timeval timer[2] = {0};
    uint64_t lengths[2]; /* the interval, and the time to the first signal */
    if (argument[1] && !copy_from_user(timer, argument[1], sizeof timer))
        return -EFAULT;
    for (unsigned i = 0; i < 2; i++) {
        if (argument[0] != ITIMER_REAL || timer[i].seconds < 0 || timer[i].microseconds >= A_SECOND)
            return -EINVAL;
        lengths[i] = (uint64_t)timer[i].seconds * A_SECOND + timer[i].microseconds;
    }
    int32_t error = argument[2] ? sys_getitimer((const uint32_t[]){ITIMER_REAL, argument[2]}) : 0;
    alarm_set(lengths[1] ? program_clock() + lengths[1] : NEVER, lengths[1] ? lengths[0] : 0);
    return error;
}
