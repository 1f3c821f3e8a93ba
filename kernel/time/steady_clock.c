/* steady.c advances this clock. It is in its own file so that any other file can read it. */
#include "kernel/time/steady_clock.h"
#include "lib/options.h"

struct steady_clock steady_clock;

uint64_t run_microseconds(void)
{
    return time_is_steady() ? counts_to_microseconds(steady_clock.now) : microseconds();
}
