/* Traps: exceptions, device interrupts and system calls. Interrupts are on only in ring 3 and while
 * a thread waits; sleep.h says what follows from that. */
#pragma once

#define TRAP_DEBUG       1
#define TRAP_BREAKPOINT  3
#define TRAP_PAGE_FAULT  14
#define TRAP_FIRST_IRQ   32
#define TRAP_SYSTEM_CALL 0x80
#define TRAP_COUNT       (TRAP_SYSTEM_CALL + 1)

#ifndef __ASSEMBLER__
#include "lib/base.h"

/* A page fault's error code (SDM 3A, 4.7). */
enum page_fault_error {
    ERROR_PRESENT = 1,
    ERROR_WRITE = 2,
    ERROR_USER = 4,
};

/* The interrupted code's registers, as they lie on the kernel stack. */
struct trap_frame {
    uint32_t edi, esi, ebp, unused, ebx, edx, ecx, eax; /* pushed by trap_entry.S */
    uint32_t gs, fs, es, ds, number;
    uint32_t error, eip, cs, eflags; /* pushed by the CPU */
    uint32_t esp, ss;                /* only if it came from ring 3 */
};

static inline bool from_user(const struct trap_frame *trap)
{
    return (trap->cs & 3) == 3;
}

typedef void (*trap_handler)(struct trap_frame *trap);

void traps_init(void);
void trap_register(unsigned number, trap_handler handler);
void trap_set_entry(unsigned number, uint32_t entry); /* in place of the stub in trap_entry.S */

/* Called first and last in each trap from ring 3. */
extern void (*after_leaving_user)(void), (*before_return_to_user)(void);

/* Starts a new thread's program from a frame at the top of its kernel stack. */
_Noreturn void trap_return(struct trap_frame *trap);

/* Stores the return addresses of the calls that led here, and returns how many. */
unsigned backtrace(uint32_t *addresses, unsigned most);
#endif
