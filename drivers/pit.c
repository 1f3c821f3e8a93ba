/* Channel 0 of the PIT gives the ticks, and tells how fast the CPU's cycle counter runs. */
#include "drivers/pit.h"
#include "drivers/pic.h"
#include "kernel/cpu/x86.h"

#define PIT_IRQ   0
#define CHANNEL_0 0x40
#define CONTROL   0x43

/* Control words (8254 data sheet). */
#define LATCH_COUNT    0x00
#define ONE_SHOT       0x30 /* mode 0; the count runs on through zero */
#define RATE_GENERATOR 0x34 /* mode 2; the low byte of the period, then the high */

static uint64_t first_cycle, cycles_a_millisecond;
static uint64_t stopped_at, cycles_stopped;
static bool one_shot;

static void load(unsigned mode, uint32_t counts)
{
    out8(CONTROL, mode);
    out8(CHANNEL_0, counts);
    out8(CHANNEL_0, counts >> 8);
}

static uint16_t read_count(void)
{
    out8(CONTROL, LATCH_COUNT);
    uint8_t low = in8(CHANNEL_0);
    return (uint16_t)(in8(CHANNEL_0) << 8 | low);
}

static uint64_t time_a_millisecond(void)
{
    uint16_t start = read_count(), passed;
    uint64_t cycles = read_cycle_counter();
    do
        passed = (uint16_t)(start - read_count());
    while (passed < PIT_COUNTS_A_SECOND / 1000);
    return (read_cycle_counter() - cycles) * PIT_COUNTS_A_SECOND / 1000 / passed;
}

void pit_start(uint32_t hz, trap_handler handler)
{
    /* Measure three times and take the median, because a busy host can delay any one
     * measurement. */
    load(RATE_GENERATOR, 0x10000);
    uint64_t a = time_a_millisecond(), b = time_a_millisecond(), c = time_a_millisecond();
    cycles_a_millisecond = MAX(MIN(a, b), MIN(MAX(a, b), c));
    first_cycle = read_cycle_counter();

    load(RATE_GENERATOR, PIT_COUNTS_A_SECOND / hz);
    irq_register(PIT_IRQ, handler);
}

uint64_t cycles_to_microseconds(uint64_t cycles)
{
    return cycles_a_millisecond ? cycles * 1000 / cycles_a_millisecond : 0;
}

static uint64_t microseconds_at(uint64_t cycle)
{
    return cycles_to_microseconds(cycle - first_cycle);
}

uint64_t microseconds(void)
{
    return microseconds_at((stopped_at ? stopped_at : read_cycle_counter()) - cycles_stopped);
}

uint64_t real_microseconds(void)
{
    return microseconds_at(read_cycle_counter());
}

void pit_stop_clock(void)
{
    stopped_at = read_cycle_counter();
}

void pit_resume_clock(void)
{
    cycles_stopped += read_cycle_counter() - stopped_at;
    stopped_at = 0;
}

void pit_doze(void)
{
    if (one_shot)
        pit_wind_up(PIT_COUNTS_A_SECOND / 100);
    irq_skip_one(PIT_IRQ);
}

void pit_wind_up(uint32_t pit_counts)
{
    one_shot = true;
    load(ONE_SHOT, pit_counts);
}

uint32_t pit_counts_since(uint32_t wound_up)
{
    uint16_t left = read_count();
    return left > wound_up ? wound_up : wound_up - left;
}

void pit_ring_now(void)
{
    pit_wind_up(1);
    while (read_count() <= 1)
        continue;
}

void pit_pause(void)
{
    if (one_shot)
        pit_wind_up(PIT_LONGEST);
    wait_for_interrupt();
}
