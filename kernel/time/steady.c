/* Two things make a run repeat. The emulator derives its clock from the instructions that it has
 * executed, as Bochs does and QEMU's -icount does. And since the kernel's own instructions vary
 * with the host, the PIT is used as a kitchen timer: it is wound up on each way out to ring 3, for
 * the time that is left until the next tick, and read on the way back in. */
#include "kernel/time/steady.h"
#include "kernel/console.h"
#include "kernel/cpu/x86.h"
#include "kernel/memory_manager.h"
#include "kernel/time/paced_disk.h"
#include "kernel/time/steady_clock.h"
#include "kernel/time/timers.h"
#include "lib/output.h"

#define SHORTEST_STAY 4 /* counts; a wait that is shorter is over at once */

static void (*usual_way_out)(void);
static uint32_t until_tick, wound_up;

static void leave_kernel(void)
{
    usual_way_out();
    wound_up = (uint32_t)MIN(until_tick, paced_disk_due() - steady_clock.now);

    /* The PIT may have run down while we were in the kernel. That interrupt must not reach the
     * program, and taking it must not cost the program's time. */
    pit_wind_up(PIT_LONGEST);
    take_pending_interrupts();
    if (wound_up < SHORTEST_STAY)
        pit_ring_now();
    else
        pit_wind_up(wound_up);
}

static void enter_kernel(void)
{
    uint32_t stay = wound_up < SHORTEST_STAY ? wound_up : pit_counts_since(wound_up);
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

static void leap_to(uint64_t moment)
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
        leap_to(next);
}

void steady_await_disk(void)
{
    if (paced_disk_due() != NEVER)
        leap_to(paced_disk_due());
}

/* Where the clock counts instructions, the same ones always take the same time. */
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
    usual_way_out = before_return_to_user;
    before_return_to_user = leave_kernel;
    after_leaving_user = enter_kernel;
    thread_idle = idle;
}
