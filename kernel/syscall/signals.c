/* Sending signals, choosing what they do, and waiting for them. */
#include "kernel/signal/deliver.h"
#include "kernel/signal/send.h"
#include "kernel/syscall/calls.h"
#include "kernel/syscall/time.h"

enum mask_change {
    SIG_BLOCK,
    SIG_UNBLOCK,
    SIG_SETMASK,
};

/* All processes are in one group. So 0 means every process, and -1 all but the caller. */
static int32_t send_to(int32_t pid, struct signal_info info)
{
    int32_t result = -ESRCH;
    if (info.number > LAST_SIGNAL)
        return -EINVAL;
    if (info.number == SIGSTOP)
        LOG_ONCE("SIGSTOP has no effect: there is no job control");
    for_each_process (process)
        if (process->pid == (uint32_t)pid || pid == 0 || (pid == -1 && process != current_process))
            result = !info.number || signal_send(process, info) ? 0 : -EAGAIN;
    return result;
}

static struct signal_info from_caller(uint32_t number, enum signal_cause cause)
{
    return (struct signal_info){number, .cause = cause, .sender = current_process->pid,
                                .user = USER_ID};
}

int32_t sys_kill(const uint32_t *argument)
{
    return send_to((int32_t)argument[0], from_caller(argument[1], SI_USER));
}

int32_t sys_tkill(const uint32_t *argument)
{
    int32_t pid = (int32_t)argument[0];
    return pid > 0 ? send_to(pid, from_caller(argument[1], SI_TKILL)) : -EINVAL;
}

int32_t sys_tgkill(const uint32_t *argument)
{
    return argument[0] == argument[1] ? sys_tkill(argument + 1) : -ESRCH;
}

int32_t sys_rt_sigqueueinfo(const uint32_t *argument)
{
    struct signal_info info;
    if (!copy_from_user(&info, argument[2], sizeof info))
        return -EFAULT;
    if ((info.cause >= 0 || info.cause == SI_TKILL) && argument[0] != current_process->pid)
        return -EPERM; /* the signal would seem to come from the kernel */
    info.number = argument[1];
    return (int32_t)argument[0] > 0 ? send_to((int32_t)argument[0], info) : -ESRCH;
}

int32_t change_signal_action(uint32_t number, const struct signal_action *new,
                             struct signal_action *old)
{
    struct signals *signals = current_process->signals;
    if (!number || number > LAST_SIGNAL || (new && (SIGNAL_BIT(number) & UNSTOPPABLE)))
        return -EINVAL;
    *old = signals->actions[number];
    if (!new)
        return 0;

    /* C libraries pass flags that no kernel knows. So, as on Linux, a program learns that a flag is
     * not supported by reading the action back. */
    signals->actions[number] = *new;
    signals->actions[number].flags &= SA_SUPPORTED;
    signals->actions[number].mask &= ~UNSTOPPABLE;
    struct signal_info dropped;
    while (signal_is_ignored(signals, number) && signal_take(signals, SIGNAL_BIT(number), &dropped))
        continue;
    return 0;
}

int32_t sys_rt_sigaction(const uint32_t *argument)
{
    struct signal_action old, new;
    if (argument[3] != sizeof(signal_set))
        return -EINVAL;
    if (argument[1] && !copy_from_user(&new, argument[1], sizeof new))
        return -EFAULT;
    int32_t error = change_signal_action(argument[0], argument[1] ? &new : NULL, &old);
    return error || !argument[2] ? error : give_user(argument[2], &old, sizeof old);
}

static int32_t read_set(signal_set *set, uint32_t from, uint32_t size)
{
    if (size != sizeof *set)
        return -EINVAL;
    if (!copy_from_user(set, from, sizeof *set))
        return -EFAULT;
    *set &= ~UNSTOPPABLE;
    return 0;
}

int32_t change_signal_mask(uint32_t how, signal_set set, signal_set among)
{
    signal_set *blocked = &current_process->signals->blocked;
    if (how == SIG_BLOCK)
        *blocked |= set;
    else if (how == SIG_UNBLOCK)
        *blocked &= ~set;
    else if (how == SIG_SETMASK)
        *blocked = (*blocked & ~among) | set;
    else
        return -EINVAL;
    *blocked &= ~UNSTOPPABLE;
    return 0;
}

int32_t sys_rt_sigprocmask(const uint32_t *argument)
{
    signal_set old = current_process->signals->blocked, set;
    if (argument[3] != sizeof set)
        return -EINVAL;
    if (argument[1]) {
        int32_t error = read_set(&set, argument[1], sizeof set);
        if (!error)
            error = change_signal_mask(argument[0], set, UINT64_MAX);
        if (error)
            return error;
    }
    return argument[2] ? give_user(argument[2], &old, sizeof old) : 0;
}

int32_t sys_rt_sigpending(const uint32_t *argument)
{
    signal_set set = current_process->signals->pending & current_process->signals->blocked;
    return argument[1] <= sizeof set ? give_user(argument[0], &set, argument[1]) : -EINVAL;
}

int32_t sys_sigaltstack(const uint32_t *argument)
{
    struct signals *signals = current_process->signals;
    uint32_t stack_pointer = current_process->trap->esp;
    struct signal_stack old = signal_stack_get(signals, stack_pointer), new;
    if (argument[0] && !copy_from_user(&new, argument[0], sizeof new))
        return -EFAULT;
    int32_t error = argument[0] ? signal_stack_set(signals, stack_pointer, new) : 0;
    return error || !argument[1] ? error : give_user(argument[1], &old, sizeof old);
}

int32_t sys_sigreturn(const uint32_t *argument)
{
    (void)argument;
    return signal_return(false);
}

int32_t sys_rt_sigreturn(const uint32_t *argument)
{
    (void)argument;
    return signal_return(true);
}

int32_t sys_pause(const uint32_t *argument)
{
    (void)argument;
    while (!process_is_interrupted())
        process_sleep();
    return -EINTR;
}

int32_t sys_rt_sigsuspend(const uint32_t *argument)
{
    struct signals *signals = current_process->signals;
    signal_set mask;
    int32_t error = read_set(&mask, argument[0], argument[1]);
    if (error)
        return error;
    signals->saved_mask = signals->blocked;
    signals->has_saved_mask = true;
    signals->blocked = mask;

    /* An ignored signal was kept only because it was blocked. It must not end the wait. */
    struct signal_info dropped;
    for (unsigned number = 1; number <= LAST_SIGNAL; number++)
        while (signal_is_ignored(signals, number) &&
               signal_take(signals, SIGNAL_BIT(number) & ~mask, &dropped))
            continue;
    return sys_pause(argument);
}

static int32_t wait_for_signal(const uint32_t *argument, enum time_width width)
{
    signal_set wanted;
    uint64_t deadline = NEVER;
    int32_t error = read_set(&wanted, argument[0], argument[3]);
    if (!error && argument[2])
        error = read_deadline(argument[2], width, FROM_NOW, &deadline);
    if (error)
        return error;

    union {
        uint8_t whole[SIGINFO_SIZE];
        struct signal_info info;
    } answer = {0};
    while (!signal_take(current_process->signals, wanted, &answer.info)) {
        if (process_is_interrupted())
            return -EINTR;
        if (program_clock() >= deadline)
            return -EAGAIN;
        sleep_until(deadline);
    }
    if (argument[1] && give_user(argument[1], &answer, sizeof answer))
        return -EFAULT;
    return (int32_t)answer.info.number;
}

int32_t sys_rt_sigtimedwait(const uint32_t *argument)
{
    return wait_for_signal(argument, TIME_32);
}

int32_t sys_rt_sigtimedwait64(const uint32_t *argument)
{
    return wait_for_signal(argument, TIME_64);
}
