/* Every run ends here and prints a result line, even if it has failed. */
#include "kernel/finish.h"
#include "drivers/power.h"
#include "drivers/serial.h"
#include "kernel/console.h"
#include "kernel/cpu/trap.h"
#include "kernel/memory_manager.h"
#include "kernel/time/steady_clock.h"
#include "lib/fields.h"

static bool started;
static uint64_t started_at;

void stopwatch_start(void)
{
    started = true;
    started_at = run_microseconds();
}

static uint64_t stopwatch_us(void)
{
    return run_microseconds() - started_at;
}

uint32_t stopwatch_ms(void)
{
    return (uint32_t)(stopwatch_us() / 1000);
}

static void run_fields(uint64_t elapsed_us)
{
    memory_result_fields();
    if (time_is_steady())
        field_ratio("utilisation", counts_to_microseconds(steady_clock.busy), elapsed_us, 4);
    field_number("ms", elapsed_us / 1000);
}

void report_counts_so_far(void)
{
    fields_begin_unlogged("partial");
    run_fields(stopwatch_us());
    fields_end();
}

static _Noreturn void leave(unsigned status, uint64_t elapsed_us)
{
    console_fresh_line();
    fields_begin("result");
    if (started)
        run_fields(elapsed_us);
    field_number("exit", status);
    fields_end();
    serial_drain();
    memory_on_power_off(status);
    power_off(status);
}

void finish(unsigned status)
{
    uint64_t elapsed_us = stopwatch_us();
    memory_on_run_end(status);
    leave(status, elapsed_us);
}

static void report_backtrace(void)
{
    uint32_t addresses[24];
    unsigned count = backtrace(addresses, COUNT_OF(addresses));
    print("backtrace:");
    print_to(CHANNEL_EVENTS, ",\"backtrace\":[");
    for (unsigned i = 0; i < count; i++) {
        print(" 0x%08x", addresses[i]);
        print_to(CHANNEL_EVENTS, "%s%u", i ? "," : "", addresses[i]);
    }
    print("\n");
    print_to(CHANNEL_EVENTS, "]");
}

void stop_early(enum exit_status status, const char *message)
{
    static bool stopping;
    if (stopping) /* the report itself has failed */
        power_off(EXIT_PANIC);
    stopping = true;

    bool panicked = status == EXIT_PANIC;
    console_fresh_line();
    print("trap14: %s%s\n", panicked ? "kernel panic: " : "", message);
    print_to(CHANNEL_EVENTS, "{\"event\":\"%s\",\"message\":", panicked ? "panic" : "error");
    print_json_string(message);
    if (panicked)
        report_backtrace();
    print_to(CHANNEL_EVENTS, "}\n");
    leave(status, stopwatch_us());
}
