/* The PIT's interrupt: gives the policy its tick, ends quanta, and notices a silent disk. */
#include "kernel/time/clock.h"
#include "drivers/ata.h"
#include "drivers/pit.h"
#include "drivers/rtc.h"
#include "kernel/syscall/linux.h"
#include "kernel/time/heartbeat.h"
#include "kernel/time/steady.h"
#include "kernel/time/timers.h"
#include "mm/observe/result.h"
#include "mm/pinning/pins.h"
#include "mm/space/directories.h"
#include "mm/time/virtual_time.h"

#define RESIZES_A_SECOND 25

static uint32_t hz;
static bool ticking;

static void watch_disk(void)
{
    /* The disk works in real time, of which steady ticks tell nothing. */
    if (time_is_steady() && !(ata_is_busy() && rtc_second_has_passed()))
        return;
    if (ata_ticks_unanswered() <= options.disk_timeout * (time_is_steady() ? 1 : hz))
        return;
    /* Its DMA might still land at any moment, so no frame can be trusted from here on. */
    char message[96];
    format(message, sizeof message, "the swap disk timed out: no answer for %u s (disk-timeout=)",
           options.disk_timeout);
    stop_handler(EXIT_SIGNAL + SIGBUS, message);
}

/* Counted time stands still while a program spins on its visible pages. After a second of
 * that, the others get their turn all the same, and the programs' clock moves on for their alarms.
 */
static void watch_for_spinning(void)
{
    static uint64_t references;
    static uint32_t still;
    still = counts.refs == references ? still + 1 : 0;
    references = counts.refs;
    if (still == hz) {
        quantum_expired = true;
        timers_skip(A_SECOND);
        still = 0;
    }
}

/* QEMU's TLB starts small, and is resized only when it is emptied. A lone process would never
 * empty it, and would miss in it for ever. */
static void let_tlb_grow(struct space *running)
{
    if (options.grow_tlb && running->time % (hz / RESIZES_A_SECOND + 1) == 0)
        space_activate(running);
}

static void timer_interrupt(struct trap_frame *trap)
{
    watch_disk();
    if (!ticking)
        return;
    heartbeat(trap);
    if (time_is_steady() && !steady_interrupt(trap))
        return;
    struct space *running = from_user(trap) ? current_space : NULL;
    if (time_is_references()) {
        if (running)
            watch_for_spinning();
        return;
    }
    if (running) {
        pins_tick(running);
        let_tlb_grow(running);
    }
    time_tick(running);
}

void clock_init(void)
{
    hz = time_is_references() ? PIT_SLOWEST_HZ : options.hz;
    pit_start(time_is_steady() ? PIT_SLOWEST_HZ : hz, timer_interrupt);
}

void clock_start_ticks(void)
{
    if (time_is_steady())
        steady_start();
    heartbeat_start();
    ticking = true;
}
