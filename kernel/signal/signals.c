/* One process's queue of signals, and its alternate stack. */
#include "kernel/signal/signals.h"
#include "lib/string.h"

#define SMALLEST_STACK 2048

/* There is no job control, so the signals that would stop a process are among these. */
#define IGNORED_BY_DEFAULT ((SIGNAL_BIT(SIGURG + 1) - SIGNAL_BIT(SIGCHLD)) | SIGNAL_BIT(SIGWINCH))

#define FROM_EXCEPTIONS                                                                            \
    (SIGNAL_BIT(SIGILL) | SIGNAL_BIT(SIGTRAP) | SIGNAL_BIT(SIGBUS) | SIGNAL_BIT(SIGFPE) |          \
     SIGNAL_BIT(SIGSEGV))

bool signal_is_ignored(const struct signals *signals, unsigned number)
{
    uint32_t handler = signals->actions[number].handler;
    return handler == SIG_IGN || (handler == SIG_DFL && (IGNORED_BY_DEFAULT & SIGNAL_BIT(number)));
}

bool signal_post(struct signals *signals, struct signal_info info)
{
    signal_set bit = SIGNAL_BIT(info.number);
    if (signal_is_ignored(signals, info.number) && !(signals->blocked & bit))
        return true; /* keep a blocked signal: it may get a handler before it is unblocked */
    if (info.number < FIRST_REAL_TIME_SIGNAL && (signals->pending & bit))
        return true;
    if (info.number >= FIRST_REAL_TIME_SIGNAL && signals->queued >= MOST_QUEUED_SIGNALS)
        return false;
    signals->queue[signals->queued++] = info;
    signals->pending |= bit;
    return true;
}

bool signal_take(struct signals *signals, signal_set among, struct signal_info *info)
{
    /* Take an exception's signal first, while the registers are still those that caused it. */
    signal_set due = signals->pending & among;
    if (due & FROM_EXCEPTIONS)
        due &= FROM_EXCEPTIONS;
    if (!due)
        return false;
    unsigned number = 1;
    while (!(due & SIGNAL_BIT(number)))
        number++;

    bool taken = false;
    unsigned kept = 0;
    signals->pending = 0;
    for (unsigned i = 0; i < signals->queued; i++) {
        if (!taken && signals->queue[i].number == number) {
            *info = signals->queue[i];
            taken = true;
        } else {
            signals->pending |= SIGNAL_BIT(signals->queue[i].number);
            signals->queue[kept++] = signals->queue[i];
        }
    }
    signals->queued = kept;
    return true;
}

void signals_inherit(struct signals *child, const struct signals *parent)
{
    memcpy(child->actions, parent->actions, sizeof child->actions);
    child->blocked = parent->blocked;
    child->stack = parent->stack;
}

void signals_forget_handlers(struct signals *signals)
{
    for (unsigned number = 1; number <= LAST_SIGNAL; number++) {
        bool ignored = signals->actions[number].handler == SIG_IGN;
        signals->actions[number] = (struct signal_action){ignored ? SIG_IGN : SIG_DFL};
    }
    signals->stack = (struct signal_stack){0};
}

bool is_on_signal_stack(const struct signals *signals, uint32_t stack_pointer)
{
    const struct signal_stack *stack = &signals->stack;
    return !(stack->flags & SS_AUTODISARM) && stack_pointer > stack->base &&
           stack_pointer - stack->base <= stack->size;
}

struct signal_stack signal_stack_get(const struct signals *signals, uint32_t stack_pointer)
{
    struct signal_stack stack = signals->stack;
    if (!stack.size)
        stack.flags |= SS_DISABLE;
    else if (is_on_signal_stack(signals, stack_pointer))
        stack.flags |= SS_ONSTACK;
    return stack;
}

int32_t signal_stack_set(struct signals *signals, uint32_t stack_pointer, struct signal_stack stack)
{
    uint32_t mode = stack.flags & ~SS_AUTODISARM;
    if (is_on_signal_stack(signals, stack_pointer))
        return -EPERM;
    if (mode > SS_DISABLE)
        return -EINVAL;
    if (mode != SS_DISABLE && stack.size < SMALLEST_STACK)
        return -ENOMEM;
    stack.flags &= SS_AUTODISARM;
    signals->stack = mode == SS_DISABLE ? (struct signal_stack){0} : stack;
    return 0;
}
