/* Passes trap 14 to the memory manager. A fault that cannot be served becomes a signal, and so does
 * any other exception of a program. If the program has no handler for the signal, the kernel kills
 * the process and prints the reason. */
#include "kernel/exceptions.h"
#include "kernel/cpu/user_copy.h"
#include "kernel/memory_manager.h"
#include "kernel/signal/send.h"
#include "kernel/time/steady.h"
#include "mm/space/operations.h"

#define EXCEPTION_COUNT 32
#define TRAP_X87        16
#define TRAP_SSE        19

/* SDM 3A, table 6-1, with the signals that Linux sends. */
static const struct {
    const char *name;
    unsigned signal;
    enum signal_cause cause;
} exceptions[EXCEPTION_COUNT] = {
    [0] = {"division error", SIGFPE, FPE_INTDIV},
    [1] = {"debug trap", SIGTRAP, TRAP_TRACE},
    [3] = {"breakpoint", SIGTRAP, SI_KERNEL},
    [4] = {"overflow", SIGSEGV, SI_KERNEL},
    [5] = {"bound exceeded", SIGSEGV, SI_KERNEL},
    [6] = {"invalid instruction", SIGILL, ILL_ILLOPN},
    [11] = {"segment not present", SIGBUS, SI_KERNEL},
    [12] = {"stack segment fault", SIGBUS, SI_KERNEL},
    [13] = {"general protection fault (a privileged instruction, or a bad segment)", SIGSEGV,
            SI_KERNEL},
    [TRAP_X87] = {"floating-point error", SIGFPE},
    [TRAP_SSE] = {"SSE floating-point error", SIGFPE},
};

/* The first condition that is raised and not masked (SDM 1, 8.1.3 and 10.2.3). */
static enum signal_cause floating_point_cause(unsigned trap_number)
{
    static const enum signal_cause causes[] = {FPE_FLTINV, FPE_FLTUND, FPE_FLTDIV,
                                               FPE_FLTOVF, FPE_FLTUND, FPE_FLTRES};
    struct fpu_state *fpu = &current_process->fpu;
    fpu_save(fpu);
    uint32_t raised = trap_number == TRAP_X87 ? fpu->status & ~(uint32_t)fpu->control
                                              : fpu->sse_control & ~(fpu->sse_control >> 7);
    return raised & 0x3f ? causes[__builtin_ctz(raised)] : FPE_FLTINV;
}

void other_exception(struct trap_frame *trap)
{
    const char *name = exceptions[trap->number].name;
    unsigned signal = name ? exceptions[trap->number].signal : SIGSEGV;
    if (from_user(trap)) {
        enum signal_cause cause = name ? exceptions[trap->number].cause : SI_KERNEL;
        if (trap->number == TRAP_X87 || trap->number == TRAP_SSE)
            cause = floating_point_cause(trap->number);
        if (signal_catch(trap, signal, cause, cause == SI_KERNEL ? 0 : trap->eip))
            return;
    }

    char reason[160];
    format(reason, sizeof reason, "%s, trap %u, at instruction 0x%08x", name ? name : "exception",
           trap->number, trap->eip);
    if (from_user(trap))
        process_kill(current_process, signal, reason);
    else if (trap->number != TRAP_DEBUG) /* a program's single step can end in the kernel */
        panic("%s", reason);
}

/* Chooses the process that has the most pages. If some process has been killed and has not ended
 * yet, this chooses that one, because its memory will soon be free. */
static struct process *process_to_kill(void)
{
    struct process *largest = NULL;
    uint32_t most = 0;
    for_each_process (process) {
        if (process->state != PROCESS_ALIVE)
            continue;
        uint32_t pages = process->signal ? UINT32_MAX : memory_footprint(process->space);
        if (pages >= most) {
            largest = process;
            most = pages;
        }
    }
    return largest;
}

/* Deals with a lack of memory or a disk error. Returns false if it kills the running process. */
static bool recover_from(enum fault_result result, uint32_t address)
{
    char reason[160];
    if (result == FAULT_DISK_ERROR) {
        format(reason, sizeof reason, "disk error: the swap disk failed while paging in 0x%08x",
               address);
        process_kill(current_process, SIGBUS, reason);
    } else if (!current_thread->cancelled) {
        if (memory_disk_takes_writes())
            memory_explain_shortage(reason, sizeof reason);
        else
            format(reason, sizeof reason, "disk error: memory is full, and swap takes no writes");
        process_kill(process_to_kill(), memory_disk_takes_writes() ? SIGKILL : SIGBUS, reason);
        if (time_is_steady())
            steady_await_disk();
        thread_yield();
    }
    return !current_thread->cancelled;
}

static void signal_bad_access(const struct fault *fault, enum fault_result result)
{
    /* A handler can see the error code. It must not learn from it whether the page was resident. */
    bool forbidden = result == FAULT_FORBIDDEN;
    current_process->trap->error &= ~(uint32_t)ERROR_PRESENT;
    current_process->trap->error |= forbidden && fault->region->readable ? ERROR_PRESENT : 0;
    bool of_file = result == FAULT_PAST_END || result == FAULT_DISK_FULL;
    unsigned signal = of_file ? SIGBUS : SIGSEGV;
    enum signal_cause cause = of_file ? BUS_ADRERR : forbidden ? SEGV_ACCERR : SEGV_MAPERR;
    if (signal_catch(fault->trap, signal, cause, fault->address))
        return;

    const char *why = "nothing is mapped there";
    if (fault->address >= KERNEL_BASE)
        why = "that is the kernel's memory";
    else if (result == FAULT_STACK_OVERFLOW)
        why = "stack overflow, past 8 MiB";
    else if (result == FAULT_PAST_END)
        why = "the mapped file ends before that page";
    else if (result == FAULT_DISK_FULL)
        why = memory_disk_takes_writes() ? "the disk under the mapped file is full; raise --swap"
                                         : "the disk under the mapped file takes no writes";
    else if (forbidden)
        why = fault->region->readable ? "the page is read-only" : "the page allows no access";

    char reason[160];
    format(reason, sizeof reason, "bad %s 0x%08x at instruction 0x%08x: %s",
           fault->write ? "write to" : "read of", fault->address, fault->trap->eip, why);
    process_kill(current_process, signal, reason);
}

MAY_SLEEP void page_fault(struct trap_frame *trap)
{
    uint32_t address = read_cr2(); /* read it now, before another fault replaces it */
    bool write = trap->error & ERROR_WRITE;
    bool in_copy = trap->eip == (uint32_t)user_copy_instruction && address < KERNEL_BASE;
    require(from_user(trap) || in_copy, "the kernel's own %s 0x%08x faulted, at instruction 0x%08x",
            write ? "write to" : "read of", address, trap->eip);

    struct fault fault = {trap, current_space, address, write, current_process->trap->esp};
    enum fault_result result = memory_on_fault(&fault);
    if (result == FAULT_HANDLED || result == FAULT_TRY_AGAIN)
        return;

    bool our_failure = result == FAULT_NO_MEMORY || result == FAULT_DISK_ERROR;
    if (our_failure && recover_from(result, address))
        return;
    if (!from_user(trap))
        trap->eip = (uint32_t)user_copy_failed; /* the system call returns EFAULT */
    else if (!our_failure)
        signal_bad_access(&fault, result);
}

void exceptions_init(void)
{
    for (unsigned number = 0; number < EXCEPTION_COUNT; number++)
        trap_register(number, number == TRAP_PAGE_FAULT ? page_fault : other_exception);
}
