/* The interrupt descriptor table, which sends each trap to its stub in trap_entry.S. */
#include "kernel/cpu/segments.h"
#include "kernel/cpu/trap.h"

/* An interrupt gate, unlike a trap gate, turns interrupts off (SDM 3A, 6.12.1). */
#define INTERRUPT_GATE    0x8e00
#define GATE_OPEN_TO_USER 0x6000

extern const uint32_t trap_entries[TRAP_COUNT]; /* in trap_entry.S */

static uint64_t gates[TRAP_COUNT];

void trap_set_entry(unsigned number, uint32_t entry)
{
    uint32_t kind = INTERRUPT_GATE;
    if (number == TRAP_SYSTEM_CALL || number == TRAP_BREAKPOINT)
        kind |= GATE_OPEN_TO_USER;
    uint32_t low = KERNEL_CODE << 16 | (entry & 0xffff), high = (entry & 0xffff0000) | kind;
    gates[number] = (uint64_t)high << 32 | low;
}

void traps_init(void)
{
    for (unsigned number = 0; number < TRAP_COUNT; number++)
        trap_set_entry(number, trap_entries[number]);
    uint64_t table = (uint64_t)(uint32_t)gates << 16 | (sizeof gates - 1);
    __asm__ volatile("lidt %0" : : "m"(table) : "memory");
}
