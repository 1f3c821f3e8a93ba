/* A handler is called as if the interrupted instruction had called it. Its frame, on the program's
 * own stack, holds all the registers:
 *
 *   esp -> return address, arguments, the context, code that calls sigreturn, the FPU's registers
 *
 * The kernel keeps no copy. The handler returns into sigreturn, which loads the registers from
 * that frame. After a fault, the saved %eip points at the instruction, so it starts again. */
#include "kernel/signal/deliver.h"
#include "kernel/cpu/user_copy.h"
#include "kernel/memory_manager.h"
#include "kernel/signal/context.h"
#include "kernel/signal/send.h"

#define FLAGS_CLEAR_IN_A_HANDLER 0x10500 /* TF, DF and RF */
#define SYSTEM_CALL_LENGTH       2       /* int $0x80 */

/* For void handler(int). */
struct plain_frame {
    uint32_t return_address, number;
    struct context context;
    uint8_t unused[sizeof(struct fpu_context)];
    uint32_t high_mask;
    uint8_t code[8];
};

struct user_context {
    uint32_t flags, link;
    struct signal_stack stack;
    struct context context;
    signal_set mask;
};

/* For void handler(int, siginfo_t *, void *), which SA_SIGINFO asks for. */
struct info_frame {
    uint32_t return_address, number, info_address, context_address;
    struct signal_info info;
    uint8_t rest_of_info[SIGINFO_SIZE - sizeof(struct signal_info)];
    struct user_context user;
    uint8_t code[8];
};

_Static_assert(sizeof(struct plain_frame) == 732 && sizeof(struct info_frame) == 268,
               "as in Linux");

/* Debuggers and C++ exceptions recognise a signal frame by exactly these bytes. */
#define CALL_SIGRETURN    0x58, 0xb8, 119, 0, 0, 0, 0xcd, 0x80 /* pop %eax; mov $119, %eax; int */
#define CALL_RT_SIGRETURN 0xb8, 173, 0, 0, 0, 0xcd, 0x80       /* mov $173, %eax; int $0x80 */

static uint32_t return_address(const struct signal_action *action, uint32_t code_address)
{
    return action->flags & SA_RESTORER ? action->restorer : code_address;
}

/* Returns false, and leaves the registers unchanged, if the stack has no room for the frame. */
static bool enter_handler(const struct signal_action *action, const struct signal_info *info,
                          signal_set mask)
{
    struct signals *signals = current_process->signals;
    struct trap_frame *trap = current_process->trap;
    struct context context = context_save();
    context.low_mask = (uint32_t)mask;

    /* Find the frame's place, aligned as after a call. */
    bool nested = is_on_signal_stack(signals, trap->esp);
    bool switches = (action->flags & SA_ONSTACK) && signals->stack.size && !nested;
    uint32_t top = switches ? signals->stack.base + signals->stack.size : trap->esp;
    context.fpu = ((top - sizeof(struct fpu_state)) & ~63u) - offsetof(struct fpu_context, all);
    bool with_info = action->flags & SA_SIGINFO;
    uint32_t size = with_info ? sizeof(struct info_frame) : sizeof(struct plain_frame);
    uint32_t at = ((context.fpu - size + 4) & ~15u) - 4;
    if (at > top || ((nested || switches) && at <= signals->stack.base))
        return false;

    union {
        struct fpu_context fpu;
        struct plain_frame plain;
        struct info_frame info;
    } frame;
    trap->esp = at; /* set it first, so that the stack may grow down to it */
    fpu_context_save(&frame.fpu);
    bool written = copy_to_user(context.fpu, &frame.fpu, sizeof frame.fpu);
    if (with_info)
        frame.info = (struct info_frame){
            return_address(action, at + offsetof(struct info_frame, code)),
            info->number,
            at + offsetof(struct info_frame, info),
            at + offsetof(struct info_frame, user),
            *info,
            .user = {.stack = signal_stack_get(signals, context.esp), context, mask},
            .code = {CALL_RT_SIGRETURN},
        };
    else
        frame.plain = (struct plain_frame){
            return_address(action, at + offsetof(struct plain_frame, code)),
            info->number,
            context,
            .high_mask = (uint32_t)(mask >> 32),
            .code = {CALL_SIGRETURN},
        };
    if (!written || !copy_to_user(at, &frame, size)) {
        trap->esp = context.esp;
        return false;
    }

    trap->eip = action->handler;
    trap->eax = info->number; /* the arguments are in registers too */
    trap->edx = with_info ? frame.info.info_address : 0;
    trap->ecx = with_info ? frame.info.context_address : 0;
    trap->ds = trap->es = trap->ss = USER_DATA;
    trap->eflags &= ~FLAGS_CLEAR_IN_A_HANDLER;
    fpu_context_reset();
    if (signals->stack.flags & SS_AUTODISARM)
        signals->stack = (struct signal_stack){0};
    return true;
}

/* A bad signal frame raises SIGSEGV. A handler may still catch that, on an alternate stack. */
static void reject_frame(const char *reason, bool may_be_caught)
{
    if (!may_be_caught || !signal_catch(current_process->trap, SIGSEGV, SI_KERNEL, 0))
        process_kill(current_process, SIGSEGV, reason);
}

void signal_deliver(void)
{
    struct signals *signals = current_process->signals;
    struct trap_frame *trap = current_process->trap;
    struct signal_info info;
    if (!signal_take(signals, ~signals->blocked, &info) || signal_is_ignored(signals, info.number))
        return;
    if (!signal_has_handler(signals, info.number)) {
        signal_kill(current_process, info.number);
        return;
    }
    struct signal_action action = signals->actions[info.number];
    if (action.flags & SA_RESETHAND)
        signals->actions[info.number].handler = SIG_DFL;

    /* If the signal interrupted a system call, decide whether that call starts again. */
    if (signals->call_to_restart && (action.flags & SA_RESTART) && trap->eax == (uint32_t)-EINTR) {
        trap->eax = signals->call_to_restart;
        trap->eip -= SYSTEM_CALL_LENGTH;
    }
    signal_set mask_afterwards = signals->has_saved_mask ? signals->saved_mask : signals->blocked;
    signals->call_to_restart = 0;
    signals->has_saved_mask = false;

    /* Block first. Writing the frame can sleep, and a signal that comes meanwhile must wait. */
    signals->blocked |= action.mask | (action.flags & SA_NODEFER ? 0 : SIGNAL_BIT(info.number));
    memory_on_instruction_end();
    if (enter_handler(&action, &info, mask_afterwards))
        return;
    char reason[160];
    format(reason, sizeof reason,
           "no room on the stack for the handler of signal %u, at instruction 0x%08x with "
           "%%esp at 0x%08x (see sigaltstack)",
           info.number, trap->eip, trap->esp);
    signals->blocked = mask_afterwards;
    reject_frame(reason, info.number != SIGSEGV);
}

/* The handler's ret has taken the return address off the frame. */
static bool read_frame(bool with_info, uint32_t stack_pointer, struct user_context *saved)
{
    if (with_info)
        return copy_from_user(saved, stack_pointer - 4 + offsetof(struct info_frame, user),
                              sizeof *saved);

    uint32_t at = stack_pointer - offsetof(struct plain_frame, context), high_mask;
    if (!copy_from_user(&saved->context, stack_pointer, sizeof saved->context) ||
        !copy_from_user(&high_mask, at + offsetof(struct plain_frame, high_mask), sizeof high_mask))
        return false;
    saved->mask = (signal_set)high_mask << 32 | saved->context.low_mask;
    return true;
}

int32_t signal_return(bool with_info)
{
    struct signals *signals = current_process->signals;
    struct trap_frame *trap = current_process->trap;
    uint32_t stack_pointer = trap->esp;
    struct user_context saved;
    struct fpu_context fpu;
    if (!read_frame(with_info, stack_pointer, &saved) ||
        (saved.context.fpu && !copy_from_user(&fpu, saved.context.fpu, sizeof fpu)) ||
        !context_load(&saved.context)) {
        char reason[80];
        format(reason, sizeof reason, "a handler returned to a broken signal frame, at 0x%08x",
               stack_pointer);
        reject_frame(reason, true);
        return 0;
    }
    if (saved.context.fpu)
        fpu_context_load(&fpu);
    else
        fpu_context_reset();
    signals->blocked = saved.mask & ~UNSTOPPABLE;
    if (with_info)
        /* Linux also ignores an error here. */
        signal_stack_set(signals, stack_pointer, saved.stack);
    return (int32_t)trap->eax;
}
