/* What the kernel does each time that it enters ring 3, and each time that it comes back. */
#include "kernel/user_mode.h"
#include "kernel/memory_manager.h"
#include "kernel/signal/deliver.h"
#include "kernel/time/timers.h"

static uint64_t entered_user; /* by the cycle counter */

static void before_user(void)
{
    struct process *process = current_process;
    process->most_resident = MAX(process->most_resident, current_space->resident);
    if (!current_thread->cancelled)
        memory_on_return_to_user();
    for (;;) {
        thread_preempt();
        timers_check();
        if (current_thread->cancelled)
            process_exit(0);
        if (!signal_is_due(process->signals))
            break;
        signal_deliver();
    }
    if (!time_is_references())
        entered_user = read_cycle_counter();
}

/* A short run has too few ticks for a good average of the resident set. So take a sample after each
 * period in ring 3, and weight it by the length of that period. */
static void after_user(void)
{
    if (time_is_references())
        return;
    uint64_t cycles = read_cycle_counter() - entered_user;
    current_process->user_cycles += cycles;
    memory_on_user_time((uint32_t)(cycles >> 8));
}

void user_mode_init(void)
{
    after_leaving_user = after_user;
    before_return_to_user = before_user;
    thread_idle = timers_idle;
}

void process_enter_user(void)
{
    before_return_to_user();
    trap_return(current_process->trap);
}
