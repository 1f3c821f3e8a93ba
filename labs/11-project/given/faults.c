/* Hands trap 14 to the pager, and stops an instruction that would fault for ever. */
#include "kernel/process.h"
#include "labs/11-project/given/given.h"
#include "mm/kernel_memory.h"

#define MOST_REPEATS 1000
#define SIGUSR1      10

uint32_t page_to_signal;
uint32_t fault_address[MAX_SPACES];

/* An instruction that faults again and again at one page is the pager's mistake. If it is at
 * several, they keep pushing each other out: it is as good as out of memory. */
static bool is_starving(const struct fault *fault)
{
    static struct instruction {
        uint32_t registers[9], repeats, page;
        bool has_other_pages;
    } instructions[MAX_PROCESSES];
    const struct trap_frame *trap = fault->trap;
    const struct instruction now = {{trap->eax, trap->ebx, trap->ecx, trap->edx, trap->esi,
                                     trap->edi, trap->ebp, trap->eip, current_process->pid},
                                    .page = page_down(fault->address)};

    struct instruction *last = &instructions[fault->space->number];
    if (last->repeats == MOST_REPEATS ||
        memcmp(last->registers, now.registers, sizeof now.registers) != 0)
        *last = now;
    last->has_other_pages |= last->page != now.page && last->repeats > MOST_REPEATS / 2;
    last->page = now.page;
    if (++last->repeats < MOST_REPEATS)
        return false;

    require(last->has_other_pages,
            "the %s 0x%08x at instruction 0x%08x faults for ever, though pager_fault() says "
            "PAGER_DONE each time",
            fault->write ? "write to" : "read of", fault->address, trap->eip);
    print("trap14: %s (pid %u) is starving: the instruction at 0x%08x has faulted %u times, and "
          "its pages are never all present at once\n",
          current_process->name, current_process->pid, trap->eip, MOST_REPEATS);
    return true;
}

/* Only the pager knows whether its frames and slots are full, so this is a guess. */
void memory_explain_shortage(char *reason, size_t size)
{
    void *page = kernel_page_allocate();
    if (!page) {
        format(reason, size, "out of memory: no room for page tables or regions");
        return;
    }
    kernel_page_free(page);
    if (given_slots == 0)
        format(reason, size, "out of memory: all %u frames are full, and there is no swap disk",
               given_frames);
    else
        format(reason, size, "out of memory: all %u frames and %u swap slots are full",
               given_frames, given_slots);
}

enum fault_result memory_on_fault(struct fault *fault)
{
    struct space *space = fault->space;
    if (fault->address >= KERNEL_BASE)
        return FAULT_NOT_MAPPED;
    run_counts.faults++;
    space->usage.faults++;
    pager_call_begins(space);
    fault_address[space->number] = fault->address;
    enum pager_result result =
        pager_fault(space->number, fault->address, fault->write, fault->stack_pointer);
    fault_address[space->number] = 0;
    pager_call_ends(space);
    if (result == PAGER_DONE && is_starving(fault))
        result = PAGER_NO_MEMORY;

    fault->region = region_at(space, fault->address);
    switch (result) {
    case PAGER_DONE:
        if (fault->write && page_to_signal && page_down(fault->address) == page_to_signal) {
            page_to_signal = 0;
            signal_post(current_process->signals, (struct signal_info){SIGUSR1});
        }
        return FAULT_HANDLED;
    case PAGER_NOT_MAPPED:
        require(!fault->region, "pager_fault() said PAGER_NOT_MAPPED, but an area contains 0x%08x",
                fault->address);
        return fault->address < STACK_LIMIT && fault->address >= STACK_LIMIT - STACK_GUARD
                   ? FAULT_STACK_OVERFLOW
                   : FAULT_NOT_MAPPED;
    case PAGER_FORBIDDEN:
        require(fault->region, "pager_fault() said PAGER_FORBIDDEN, but no area contains 0x%08x",
                fault->address);
        require(!(fault->write ? fault->region->writable : fault->region->readable),
                "pager_fault() said PAGER_FORBIDDEN, but the area allows a %s 0x%08x",
                fault->write ? "write to" : "read of", fault->address);
        return FAULT_FORBIDDEN;
    case PAGER_NO_MEMORY:
        return FAULT_NO_MEMORY;
    case PAGER_DISK_ERROR:
        return FAULT_DISK_ERROR;
    }
    panic("pager_fault() returned %u, which is no enum pager_result", result);
}
