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

static uint32_t argument(const struct trap_frame *trap, uint32_t number, uint32_t if_none)
{
    uint32_t value = 0;
    if (number == 0)
        return if_none;
    peek(trap->esp + (number - 1) * sizeof value, &value);
    return value;
}

/* Pushes a word as the CPU would. If the CPU would have raised a page fault, this serves that fault
 * instead and returns false. The instruction then starts again. */
static MAY_SLEEP bool push(struct trap_frame *trap, uint32_t word)
{
    const pte_t needed = PTE_PRESENT | PTE_WRITABLE | PTE_USER;
    uint32_t first = trap->esp - sizeof word;
    for (uint32_t at = first; at != trap->esp; at += sizeof word / 2) { /* it may span two pages */
        const pte_t *pte = at < KERNEL_BASE ? find_pte(current_space->directory, at) : NULL;
        pte_t entry = pte ? *pte : 0;
        if ((entry & needed) != needed) {
            trap->number = TRAP_PAGE_FAULT;
            trap->error = ERROR_USER | ERROR_WRITE | (entry & PTE_PRESENT ? ERROR_PRESENT : 0);
            serve_page_fault(trap, at);
            return false;
        }
    }
    *(volatile uint32_t *)first = word; /* through the MMU, which sets R and M */
    trap->esp = first;
    return true;
}

static MAY_SLEEP void begin_call(struct trap_frame *trap, const struct debug_program *program,
                                 const struct allocation_row *row)
{
    trap->eip = row->address;
    struct open_call call = {current_process->pid, responsible_line(program),
                             argument(trap, row->size_argument, 0) *
                                 argument(trap, row->count_argument, 1),
                             argument(trap, row->result_argument, 0)};
    if (push(trap, row->address + 1)) {
        trap->eip = row->target;
        open_calls[current_space->number] = call;
    }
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

static MAY_SLEEP void breakpoint(struct trap_frame *trap)
{
    uint32_t address = trap->eip - 1;
    const struct debug_program *program = from_user(trap) ? running_program() : NULL;
    const struct allocation_row *row = program ? allocation_at(program, address) : NULL;
    if (!row)
        other_exception(trap);
    else if (address == row->address)
        begin_call(trap, program, row);
    else
        end_call(trap, row);
}

/* The call may return to a page that has been evicted. The fault must then be the next
 * instruction's, or the pages that it pins would not be those of a run without breakpoints. */
static MAY_SLEEP void page_fault(struct trap_frame *trap)
{
    uint32_t address = read_cr2();
    const struct debug_program *program = address == trap->eip ? running_program() : NULL;
    const struct allocation_row *row = program ? allocation_at(program, address) : NULL;
    if (row && address != row->address) {
        end_call(trap, row);
        address = trap->eip;
    }
    serve_page_fault(trap, address);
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
    trap_register(TRAP_BREAKPOINT, breakpoint);
    trap_register(TRAP_PAGE_FAULT, page_fault);
}
