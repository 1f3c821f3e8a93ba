/* Each process has two deadlines: the end of its sleep, and its alarm. The earliest deadline of all
 * is kept in a variable, so most checks need only one comparison. */
#include "kernel/time/timers.h"
#include "drivers/pit.h"
#include "kernel/memory_manager.h"
#include "kernel/signal/send.h"
#include "kernel/time/steady_clock.h"

static uint64_t earliest = NEVER, skipped;

uint64_t program_clock(void)
{
    return options.exact ? memory_references() + skipped : run_microseconds();
}

struct cpu_time cpu_time_of(const struct process *process)
{
    if (options.exact)
        return (struct cpu_time){.user = process->space->time};
    if (time_is_steady())
        return (struct cpu_time){.user = counts_to_microseconds(process->user_cycles)};
    return (struct cpu_time){
        cycles_to_microseconds(process->user_cycles),
        cycles_to_microseconds(thread_cycles(&process->thread) - process->user_cycles)};
}

/* Load control normally does not count the pages of a sleeping process. But it does count those of
 * a process that computes between short waits, because that process will soon need them again. */
static bool needs_pages_soon(const struct space *space, uint64_t deadline)
{
    static vtime_t time_at_last_sleep[MAX_PROCESSES];
    bool has_computed = space->time != time_at_last_sleep[space->number];
    time_at_last_sleep[space->number] = space->time;
    return has_computed && deadline <= program_clock() + A_SECOND / 4;
}

void sleep_until(uint64_t deadline)
{
    struct process *process = current_process;
    process->wake_at = deadline;
    earliest = MIN(earliest, deadline);
    if (options.load_control && needs_pages_soon(process->space, deadline)) {
        memory_on_instruction_end();
        thread_sleep(&process->asleep);
    } else {
        process_sleep();
    }
    process->wake_at = NEVER;
}

void alarm_set(uint64_t moment, uint64_t interval)
{
    current_process->alarm_at = moment;
    current_process->alarm_interval = interval;
    earliest = MIN(earliest, moment);
}

/* This also computes `earliest` again, because its process may have ended or cancelled it. */
static void look_at_each_deadline(void)
{
    uint64_t now = program_clock();
    earliest = NEVER;
    for_each_process (process) {
        if (process->state != PROCESS_ALIVE)
            continue;
        if (process->wake_at <= now) {
            process->wake_at = NEVER;
            process_wake(process);
        }
        if (process->alarm_at <= now) {
            uint64_t interval = process->alarm_interval;
            process->alarm_at =
                interval ? now + interval - (now - process->alarm_at) % interval : NEVER;
            signal_send(process, (struct signal_info){SIGALRM, .cause = SI_KERNEL});
        }
        earliest = MIN(earliest, MIN(process->wake_at, process->alarm_at));
    }
}

void timers_check(void)
{
    if (earliest != NEVER && earliest <= program_clock())
        look_at_each_deadline();
}

uint64_t timers_earliest(void)
{
    return earliest;
}

void timers_skip(uint64_t length)
{
    skipped += length;
}

/* A user who watches an exact run still expects sleep(1) to take a second. Ticks are far apart, so
 * a wait can last too long. The next wait is then shorter by that much. */
static void really_wait(uint64_t length)
{
    static uint64_t overshoot;
    uint64_t end = microseconds() - overshoot + length, now;
    while ((now = microseconds()) < end)
        wait_for_interrupt();
    overshoot = now - end;
}

void timers_idle(void)
{
    uint64_t now = options.exact ? program_clock() : 0;
    if (!options.exact || earliest == NEVER) {
        wait_for_interrupt();
    } else if (earliest > now) {
        uint64_t believed = earliest;
        look_at_each_deadline();
        if (earliest == believed) {
            really_wait(earliest - now);
            timers_skip(earliest - now);
        }
    }
    timers_check();
}
