/* Saves a program's registers for a signal handler, and checks them when they are loaded again. */
#include "kernel/signal/context.h"
#include "kernel/process.h"

/* CF, PF, AF, ZF, SF, TF, DF, OF, RF and AC. Not IF, IOPL, NT or VM (SDM 1, 3.4.3). */
#define PROGRAM_FLAGS 0x50dd5

/* The valid bits of MXCSR, if the CPU does not report them (SDM 1, 11.6.6). */
#define DEFAULT_SSE_CONTROL_MASK 0xffbf

struct context context_save(void)
{
    const struct trap_frame *trap = current_process->trap;
    const struct signals *signals = current_process->signals;
    /* The CPU may leave the upper half of a pushed selector as it was on the kernel's stack. */
    return (struct context){
        .gs = (uint16_t)trap->gs,
        .fs = (uint16_t)trap->fs,
        .es = (uint16_t)trap->es,
        .ds = (uint16_t)trap->ds,
        .cs = (uint16_t)trap->cs,
        .ss = (uint16_t)trap->ss,
        .edi = trap->edi,
        .esi = trap->esi,
        .ebp = trap->ebp,
        .esp = trap->esp,
        .ebx = trap->ebx,
        .edx = trap->edx,
        .ecx = trap->ecx,
        .eax = trap->eax,
        .eip = trap->eip,
        .eflags = trap->eflags,
        .esp_again = trap->esp,
        .trap_number = signals->trap_number,
        .trap_error = signals->trap_error,
        .fault_address = signals->fault_address,
    };
}

/* The descriptor of one of the process's TLS segments, or 0. */
static uint64_t tls_descriptor(uint16_t selector)
{
    unsigned index = selector / 8 - FIRST_TLS_ENTRY;
    return selector % 8 == 3 && index < TLS_ENTRIES ? current_process->tls[index] : 0;
}

/* With any other selector, the return to ring 3 would fault while still in the kernel. */
static uint16_t data_selector(uint32_t saved)
{
    uint16_t selector = (uint16_t)(saved | 3);
    return selector == USER_DATA || selector == USER_CODE || tls_descriptor(selector) ? selector
                                                                                      : 0;
}

bool context_load(const struct context *saved)
{
    uint16_t cs = (uint16_t)(saved->cs | 3), ss = (uint16_t)(saved->ss | 3);
    if (cs != USER_CODE || (ss != USER_DATA && !(tls_descriptor(ss) >> 40 & SEGMENT_WRITABLE)))
        return false;

    struct trap_frame *trap = current_process->trap;
    *trap = (struct trap_frame){
        .gs = data_selector(saved->gs),
        .fs = data_selector(saved->fs),
        .es = data_selector(saved->es),
        .ds = data_selector(saved->ds),
        .cs = cs,
        .ss = ss,
        .edi = saved->edi,
        .esi = saved->esi,
        .ebp = saved->ebp,
        .esp = saved->esp,
        .ebx = saved->ebx,
        .edx = saved->edx,
        .ecx = saved->ecx,
        .eax = saved->eax,
        .eip = saved->eip,
        .eflags = (trap->eflags & ~PROGRAM_FLAGS) | (saved->eflags & PROGRAM_FLAGS),
        .number = trap->number,
    };
    return true;
}

/* The FPU's instructions need an aligned address, and the kernel's stack is not aligned. So these
 * functions use the process's own save area, which is not needed while the process runs. */

void fpu_context_save(struct fpu_context *saved)
{
    *saved = (struct fpu_context){0};
    fpu_save(&current_process->fpu);
    x87_save_and_reset(&saved->x87);
    fpu_restore(&current_process->fpu);
    saved->all = current_process->fpu;
    saved->status = saved->all.status;
}

void fpu_context_load(const struct fpu_context *saved)
{
    struct fpu_state *area = &current_process->fpu;
    fpu_save(area);
    uint32_t allowed = area->sse_control_mask ? area->sse_control_mask : DEFAULT_SSE_CONTROL_MASK;
    *area = saved->all;
    area->sse_control &= allowed;
    fpu_restore(area);
    x87_restore(&saved->x87); /* as on Linux, the old layout overrides the new */
}

void fpu_context_reset(void)
{
    current_process->fpu = FRESH_FPU_STATE;
    fpu_restore(&current_process->fpu);
}
