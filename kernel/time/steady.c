/* Two things make a run repeat exactly. First, the emulator derives its clock from the number of
 * instructions that it has executed. Bochs does so, and QEMU does with -icount.
 *
 * Second, the kernel's own instructions are not counted, because their number depends on the host.
 * Each time the kernel returns to ring 3, it starts a countdown in the PIT with the time that is
 * left until the next tick. When the program enters the kernel again, it reads how much of that
 * time has passed. */
#include "kernel/time/steady.h"
#include "kernel/console.h"
#include "kernel/cpu/x86.h"
#include "kernel/memory_manager.h"
#include "kernel/time/paced_disk.h"
#include "kernel/time/steady_clock.h"
#include "kernel/time/timers.h"
#include "lib/output.h"

#define SHORTEST_STAY 4 /* in counts of the PIT; a shorter wait ends at once */

static void (*usual_return_to_user)(void);
static uint32_t until_tick, countdown;

static void leave_kernel(void)
{
    usual_return_to_user();
    countdown = (uint32_t)MIN(until_tick, paced_disk_due() - steady_clock.now);

    /* The countdown may have ended while we were in the kernel. Take that interrupt now, so that it
     * neither reaches the program nor uses the program's time. */
    pit_wind_up(PIT_LONGEST);
    take_pending_interrupts();
    if (countdown < SHORTEST_STAY)
        pit_ring_now();
    else
        pit_wind_up(countdown);
}

static void enter_kernel(void)
{
    uint32_t stay = countdown < SHORTEST_STAY ? countdown : pit_counts_since(countdown);
    until_tick -= stay;
    steady_clock.now += stay;
    steady_clock.busy += stay;
    current_process->user_cycles += stay;
    memory_on_user_time(stay);
}

bool steady_interrupt(const struct trap_frame *trap)
{
    if (!from_user(trap))
        return false;
    paced_disk_catch_up();
    if (until_tick > 0)
        return false;
    until_tick = PIT_COUNTS_A_SECOND / options.hz;
    return true;
}

static void jump_to(uint64_t moment)
{
    steady_clock.now = MAX(steady_clock.now, moment);
    paced_disk_catch_up();
    timers_check();
}

static void idle(void)
{
    uint64_t next = paced_disk_due();
    if (timers_earliest() != NEVER)
        next = MIN(next, microseconds_to_counts(timers_earliest()));
    if (next == NEVER)
        pit_pause();
    else
        jump_to(next);
}

void steady_await_disk(void)
{
    if (paced_disk_due() != NEVER)
        jump_to(paced_disk_due());
}

/* If the clock counts instructions, the same instructions always take the same time. */
static bool clock_counts_instructions(void)
{
    uint64_t first = 0;
    for (volatile int round = 0; round < 8; round++) {
        uint64_t start = read_cycle_counter();
        for (volatile int turn = 0; turn < 1000; turn++)
            continue;
        uint64_t taken = read_cycle_counter() - start;
        if (taken == 0 || (first && taken != first))
            return false;
        first = taken;
    }
    return true;
}

void steady_start(void)
{
    /* The web page's clock counts them too, but a block at a time, which this test would miss. */
    if (options.debugger != DEBUGGER_PAGE && !clock_counts_instructions())
        print(NOTICE "timer=steady will not repeat on this machine, whose clock does not count "
                     "instructions. Give QEMU -icount shift=5\n");
    until_tick = PIT_COUNTS_A_SECOND / options.hz;
    paced_disk_start();
    usual_return_to_user = before_return_to_user;
    before_return_to_user = leave_kernel;
    after_leaving_user = enter_kernel;
    thread_idle = idle;
}
