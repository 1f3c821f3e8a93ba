/* The older forms of the signal calls, whose masks have only the first 32 signals. glibc still uses
 * sigprocmask in getcontext() and swapcontext(). */
#include "kernel/syscall/calls.h"

struct old_action {
    uint32_t handler, mask, flags, restorer;
};

int32_t sys_sigaction(const uint32_t *argument)
{
    struct old_action given = {0};
    if (argument[1] && !copy_from_user(&given, argument[1], sizeof given))
        return -EFAULT;
    struct signal_action old, new = {given.handler, given.flags, given.restorer, given.mask};
    int32_t error = change_signal_action(argument[0], argument[1] ? &new : NULL, &old);
    if (error || !argument[2])
        return error;
    const struct old_action answer = {old.handler, (uint32_t)old.mask, old.flags, old.restorer};
    return give_user(argument[2], &answer, sizeof answer);
}

int32_t sys_signal(const uint32_t *argument)
{
    struct signal_action old, new = {argument[1], SA_RESETHAND | SA_NODEFER};
    int32_t error = change_signal_action(argument[0], &new, &old);
    return error ? error : (int32_t)old.handler;
}

int32_t sys_sigprocmask(const uint32_t *argument)
{
    uint32_t old = (uint32_t)current_process->signals->blocked, set;
    if (argument[1]) {
        if (!copy_from_user(&set, argument[1], sizeof set))
            return -EFAULT;
        int32_t error = change_signal_mask(argument[0], set, UINT32_MAX);
        if (error)
            return error;
    }
    return argument[2] ? give_user(argument[2], &old, sizeof old) : 0;
}

int32_t sys_sigpending(const uint32_t *argument)
{
    return sys_rt_sigpending((const uint32_t[]){argument[0], sizeof(uint32_t)});
}
