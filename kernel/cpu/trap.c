/* Hands each trap to the handler that was registered for it. */
#include "kernel/cpu/trap.h"
#include "kernel/cpu/layout.h"
#include "kernel/cpu/sleep.h"

static trap_handler handlers[TRAP_COUNT];
void (*after_leaving_user)(void), (*before_return_to_user)(void);

void trap_register(unsigned number, trap_handler handler)
{
    handlers[number] = handler;
}

/* Called from trap_entry.S. */
void trap_dispatch(struct trap_frame *trap)
{
    require(handlers[trap->number], "nothing handles trap %u, at instruction 0x%08x", trap->number,
            trap->eip);
    if (from_user(trap))
        after_leaving_user();

    bool from_device = trap->number >= TRAP_FIRST_IRQ && trap->number != TRAP_SYSTEM_CALL;
    const char *before = forbid_sleep(from_device ? "an interrupt handler" : sleep_forbidden);
    handlers[trap->number](trap);
    sleep_forbidden = before;

    if (from_user(trap)) {
        require(!current_thread->has_lock, "a thread is returning to ring 3 with a lock");
        before_return_to_user();
    }
}

unsigned backtrace(uint32_t *addresses, unsigned most)
{
    /* Each function's frame starts with its caller's frame pointer and its return address. */
    const uint32_t *frame = __builtin_frame_address(0);
    unsigned count = 0;
    while (count < most && frame[1] >= KERNEL_BASE) {
        addresses[count++] = frame[1];
        if (frame[0] <= (uint32_t)frame || frame[0] - (uint32_t)frame > 2 * PAGE_SIZE)
            break;
        frame = (const uint32_t *)frame[0];
    }
    return count;
}
