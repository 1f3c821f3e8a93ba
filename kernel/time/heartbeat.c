/* A few times a second, this sends the current counts as an event. If these events stop, the trap14
 * command concludes that the kernel is stuck, and shows where. */
#include "kernel/time/heartbeat.h"
#include "drivers/pit.h"
#include "kernel/console.h"
#include "kernel/finish.h"
#include "kernel/memory_manager.h"
#include "kernel/process.h"
#include "lib/output.h"

#define BEAT_US 250000

static uint64_t next_beat = NEVER;

void heartbeat_start(void)
{
    if (!options.host)
        return;
    print_to(CHANNEL_EVENTS, "{\"event\":\"alive\"}\n");
    next_beat = real_microseconds() + BEAT_US;
}

/* Whether a process sleeps inside the kernel, while no disk transfer, input or timer can wake
 * it. */
static bool is_deadlocked(void)
{
    if (memory_disk_is_busy() || console_awaits_input())
        return false;
    bool some_wait = false;
    for_each_process (process) {
        if (process->state != PROCESS_ALIVE)
            continue;
        if (process->wake_at != NEVER || process->alarm_at != NEVER)
            return false;
        some_wait |= !process->asleep.first;
    }
    return some_wait;
}

void heartbeat(const struct trap_frame *trap)
{
    if (real_microseconds() < next_beat || (!from_user(trap) && is_deadlocked()))
        return;
    report_counts_so_far();
    next_beat = real_microseconds() + BEAT_US;
}
