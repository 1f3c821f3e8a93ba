/* The PIT's interrupt. It gives the memory manager its ticks, and detects a disk that has stopped
 * answering. */
#include "kernel/time/clock.h"
#include "drivers/ata.h"
#include "drivers/pit.h"
#include "drivers/rtc.h"
#include "kernel/memory_manager.h"
#include "kernel/syscall/linux.h"
#include "kernel/time/heartbeat.h"
#include "kernel/time/steady.h"

static uint32_t hz;
static bool ticking;

static void watch_disk(void)
{
    /* The disk works in real time. Steady ticks do not measure that, so use the real-time clock. */
    if (time_is_steady() && !(ata_is_busy() && rtc_second_has_passed()))
        return;
    if (ata_ticks_unanswered() <= options.disk_timeout * (time_is_steady() ? 1 : hz))
        return;
    /* The transfer could still overwrite a frame at any moment, so the run cannot continue. */
    char message[96];
    format(message, sizeof message, "the swap disk timed out: no answer for %u s (disk-timeout=)",
           options.disk_timeout);
    stop_handler(EXIT_SIGNAL + SIGBUS, message);
}

static void timer_interrupt(struct trap_frame *trap)
{
    watch_disk();
    if (!ticking)
        return;
    heartbeat(trap);
    if (time_is_steady() && !steady_interrupt(trap))
        return;
    memory_on_tick(from_user(trap) ? current_space : NULL);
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
