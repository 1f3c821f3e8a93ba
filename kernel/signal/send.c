/* Decides whether a signal becomes pending or kills the process. */
#include "kernel/signal/send.h"

void signal_kill(struct process *process, unsigned number)
{
    const char *reason = NULL;
    if (number == SIGABRT)
        reason = "it aborted";
    else if (number == SIGALRM)
        reason = "its alarm rang, and it has no handler for SIGALRM";
    process_kill(process, number, reason);
}

bool signal_send(struct process *process, struct signal_info info)
{
    struct signals *signals = process->signals;
    if (!signal_has_handler(signals, info.number) && !signal_is_ignored(signals, info.number) &&
        !(signals->blocked & SIGNAL_BIT(info.number))) {
        signal_kill(process, info.number);
        return true;
    }
    process_wake(process);
    return signal_post(signals, info);
}

bool signal_catch(const struct trap_frame *trap, unsigned number, enum signal_cause cause,
                  uint32_t address)
{
    struct signals *signals = current_process->signals;
    if (!signal_has_handler(signals, number) || (signals->blocked & SIGNAL_BIT(number)))
        return false;
    signals->trap_number = trap->number;
    signals->trap_error = trap->error;
    if (trap->number == TRAP_PAGE_FAULT)
        signals->fault_address = address;
    return signal_post(signals, (struct signal_info){number, .cause = cause, .address = address});
}
