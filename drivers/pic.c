/* Moves the IRQs above the CPU's exceptions, and unmasks those that have a handler. */
#include "drivers/pic.h"
#include "kernel/cpu/x86.h"

#define MASTER       0x20
#define SLAVE        0xa0
#define CASCADE_LINE 2

/* Initialisation words (8259A data sheet). Handlers never nest, so the controllers can end each
 * interrupt by themselves, which saves a port access or two. */
#define START_INITIALISING 0x11
#define X86_WITH_AUTO_EOI  0x03

static uint32_t masked = 0xffff & ~(1 << CASCADE_LINE);
static trap_handler handlers[16];

static void initialise(unsigned port, unsigned first_trap, unsigned wiring)
{
    out8(port, START_INITIALISING);
    out8(port + 1, first_trap);
    out8(port + 1, wiring);
    out8(port + 1, X86_WITH_AUTO_EOI);
}

static void write_masks(void)
{
    out8(MASTER + 1, masked);
    out8(SLAVE + 1, masked >> 8);
}

static void ignore(struct trap_frame *trap)
{
    (void)trap;
}

void pic_init(void)
{
    initialise(MASTER, TRAP_FIRST_IRQ, 1 << CASCADE_LINE);
    initialise(SLAVE, TRAP_FIRST_IRQ + 8, CASCADE_LINE);
    write_masks();

    /* If a device withdraws its request too soon, the controller raises a spurious interrupt on its
     * last line, even if that line is masked. */
    trap_register(TRAP_FIRST_IRQ + 7, ignore);
    trap_register(TRAP_FIRST_IRQ + 15, ignore);
}

void irq_register(unsigned line, trap_handler handler)
{
    trap_register(TRAP_FIRST_IRQ + line, handler);
    handlers[line] = handler;
    masked &= ~(1u << line);
    write_masks();
}

void irq_skip_one(unsigned line)
{
    trap_register(TRAP_FIRST_IRQ + line, ignore);
    out8(MASTER + 1, ~(1u << line));
    wait_for_interrupt();
    irq_register(line, handlers[line]);
}
