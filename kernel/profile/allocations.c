/* Each call of malloc and its relatives is replaced by two breakpoints, in the program's file:
 *
 *     before    e8 xx xx xx xx    call malloc
 *     after     cc cc xx xx xx    int3; int3
 *
 * At the first, the kernel notes the size and the line. It then makes the call itself, with the
 * second breakpoint as the return address. There it notes the block, and skips the other bytes. The
 * program thus touches the same pages, in the same order, as it would have done. */
#include "kernel/profile/allocations.h"
#include "kernel/exceptions.h"
#include "kernel/process.h"
#include "kernel/profile/pages.h"
#include "kernel/profile/peek.h"
#include "kernel/profile/unwind.h"
#include "lib/output.h"

#define CALL       0xe8
#define BREAKPOINT 0xcc

extern const char breakpoint_entry[]; /* in breakpoint.S */

static struct open_call {
    uint32_t pid; /* 0 if there is no call */
    line_t line;
    uint32_t size, result_at;
} open_calls[MAX_PROCESSES];

line_t line_now_allocating(void)
{
    const struct open_call *call = &open_calls[current_space->number];
    return call->pid == current_process->pid ? call->line : NO_LINE;
}

struct call_site {
    uint32_t address;
    const uint8_t *code; /* tells the programs apart */
    const struct allocation_row *row;
    line_t line;
};

/* The call that has a breakpoint at this address. Its `row` is NULL if there is none. A program
 * makes the same few calls again and again, so the answers are remembered. */
static const struct call_site *site_at(uint32_t address)
{
    static struct call_site recent[64];
    struct call_site *site = &recent[address % COUNT_OF(recent)];
    const struct region *region = region_at(current_space, address);
    const uint8_t *code = region ? region->file : NULL;
    if (site->address != address || site->code != code) {
        const struct debug_program *program = running_program();
        *site = (struct call_site){address, code};
        site->row = program ? allocation_at(program, address) : NULL;
        site->line = program ? line_at(program, address) : NO_LINE;
    }
    return site;
}

static pte_t entry_of(uint32_t address)
{
    const pte_t *pte = address < KERNEL_BASE ? find_pte(current_space->directory, address) : NULL;
    return pte ? *pte : 0;
}

/* The address at which the CPU would fault if it pushed a word now, or 0. */
static uint32_t fault_of_push(const struct trap_frame *trap)
{
    const pte_t needed = PTE_PRESENT | PTE_WRITABLE | PTE_USER;
    uint32_t first = trap->esp - sizeof(uint32_t), last_page = page_down(trap->esp - 1);
    if ((entry_of(first) & needed) != needed)
        return MAX(first, 1);
    return last_page > first && (entry_of(last_page) & needed) != needed ? last_page : 0;
}

/* The return address has been pushed, so its page can be read directly. */
static uint32_t argument(const struct trap_frame *trap, uint32_t number, uint32_t if_none)
{
    uint32_t value = if_none, address = trap->esp + number * sizeof value;
    if (number && page_down(address + sizeof value - 1) == page_down(trap->esp))
        value = *(const uint32_t *)address;
    else if (number)
        peek(address, &value);
    return value;
}

static void begin_call(struct trap_frame *trap, const struct call_site *site)
{
    const struct allocation_row *row = site->row;
    trap->eip = row->address;
    line_t line = site->line != NO_LINE ? site->line : responsible_line(running_program());
    trap->esp -= sizeof(uint32_t);
    *(volatile uint32_t *)trap->esp = row->address + 1; /* through the MMU, which sets R and M */
    trap->eip = row->target;
    uint32_t size = argument(trap, row->size_argument, 0) * argument(trap, row->count_argument, 1);
    open_calls[current_space->number] = (struct open_call){current_process->pid, line, size,
                                                           argument(trap, row->result_argument, 0)};
}

static void end_call(struct trap_frame *trap, const struct allocation_row *row)
{
    trap->eip = row->address + CALL_SIZE;
    struct open_call *call = &open_calls[current_space->number];
    uint32_t block = call->result_at ? 0 : trap->eax;
    if (call->result_at && trap->eax == 0)
        peek(call->result_at, &block);
    if (call->pid == current_process->pid && block && is_user_range(block, call->size))
        set_allocating_line(current_space, block, block + call->size, call->line);
    call->pid = 0;
}

/* Called from breakpoint.S. Returns false if the breakpoint is not ours, or needs a page fault. */
bool serve_breakpoint(struct trap_frame *trap)
{
    if (!from_user(trap))
        return false;
    const struct call_site *site = site_at(trap->eip - 1);
    if (site->row && site->address != site->row->address)
        end_call(trap, site->row);
    else if (site->row && !fault_of_push(trap))
        begin_call(trap, site);
    else
        return false;
    return true;
}

static MAY_SLEEP void breakpoint(struct trap_frame *trap)
{
    if (serve_breakpoint(trap))
        return;
    if (!from_user(trap) || !site_at(trap->eip - 1)->row) {
        other_exception(trap);
        return;
    }
    /* Raise the fault that the call would have raised. Afterwards the call starts again. */
    uint32_t address = fault_of_push(trap);
    trap->eip--;
    trap->number = TRAP_PAGE_FAULT;
    trap->error = ERROR_USER | ERROR_WRITE | (entry_of(address) & PTE_PRESENT ? ERROR_PRESENT : 0);
    write_cr2(address);
    page_fault(trap);
}

/* The call may return to a page that has been evicted. The fault must then be the next
 * instruction's, or the pages that it pins would not be those of a run without breakpoints. */
static MAY_SLEEP void page_fault_after_call(struct trap_frame *trap)
{
    uint32_t address = read_cr2();
    const struct allocation_row *row = address == trap->eip ? site_at(address)->row : NULL;
    if (row && address != row->address) {
        end_call(trap, row);
        write_cr2(trap->eip);
    }
    page_fault(trap);
}

void allocations_start(void)
{
    const struct cpio_entry *file;
    const struct debug_program *program;
    for (uint32_t number = 0; (program = debug_program(number, &file)); number++) {
        for (uint32_t i = 0; i < program->allocations.count; i++) {
            uint32_t offset = allocation_rows(program)[i].file_offset;
            if (offset >= file->size - CALL_SIZE || file->data[offset] != CALL)
                bad_input("%s has changed since its debugging information was read", file->name);
            uint8_t *call = (uint8_t *)file->data + offset;
            call[0] = call[1] = BREAKPOINT;
        }
    }
    trap_set_entry(TRAP_BREAKPOINT, (uint32_t)breakpoint_entry);
    trap_register(TRAP_BREAKPOINT, breakpoint);
    trap_register(TRAP_PAGE_FAULT, page_fault_after_call);
}
