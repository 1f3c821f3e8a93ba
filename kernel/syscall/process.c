/* fork, execve, wait4 and their relatives. */
#include "kernel/exec.h"
#include "kernel/files/modules.h"
#include "kernel/syscall/calls.h"
#include "kernel/syscall/time.h"
#include "kernel/user_mode.h"
#include "lib/string.h"
#include "mm/space/operations.h"

enum clone_flags {
    CLONE_SIGNAL = 0x000000ff,
    CLONE_VM = 0x00000100,
    CLONE_VFORK = 0x00004000,
    CLONE_CHILD_CLEARTID = 0x00200000,
    CLONE_CHILD_SETTID = 0x01000000,
};

/* WUNTRACED and WCONTINUED need no code, because no process ever stops. */
#define WNOHANG    0x00000001u
#define WUNTRACED  0x00000002u
#define WCONTINUED 0x00000008u
#define WNOTHREAD  0x20000000u
#define WALL       0x40000000u
#define WCLONE     0x80000000u /* only the children that do not send SIGCHLD */

#define RUSAGE_CHILDREN (-1)

struct rusage {
    struct timeval user_time, system_time;
    uint32_t most_resident, sizes[3]; /* in KiB */
    uint32_t minor_faults, major_faults, swaps, blocks_in, blocks_out, messages_and_signals[3];
    uint32_t voluntary_switches, involuntary_switches;
};

int32_t sys_exit(const uint32_t *argument)
{
    process_exit(argument[0]);
}

/* The address at which each new process must store its own pid. glibc asks for this. */
static uint32_t pid_addresses[MAX_PROCESSES];

static void child_begins(void)
{
    uint32_t address = pid_addresses[current_space->number];
    if (address)
        copy_to_user(address, &current_process->pid, sizeof current_process->pid);
    process_enter_user();
}

/* The child may end while we sleep, and another process may then take its place in the table. */
static void wait_for_exec(struct process *child)
{
    uint32_t pid = child->pid;
    child->parent_waits = true;
    while (child->pid == pid && child->parent_waits && !current_thread->cancelled)
        process_sleep();
}

static int32_t fork(uint32_t flags, uint32_t stack, uint32_t pid_address)
{
    if (flags & CLONE_VM)
        LOG_ONCE("the child of vfork or posix_spawn gets a copy of its parent's memory, so the "
                 "parent does not see what it writes");
    struct process *parent = current_process, *child = process_create();
    if (!child)
        return -EAGAIN;
    if (!memory_fork(parent->space, child->space)) {
        process_cancel(child);
        return -ENOMEM;
    }
    child->parent = parent;
    child->signal_to_parent = flags & CLONE_SIGNAL;
    child->umask = parent->umask;
    child->heap_start = parent->heap_start;
    child->heap_end = parent->heap_end;
    memcpy(child->name, parent->name, sizeof child->name);
    memcpy(child->tls, parent->tls, sizeof child->tls);
    descriptors_copy(&child->descriptors, &parent->descriptors);
    signals_inherit(child->signals, parent->signals);
    fpu_save(&child->fpu);

    *child->trap = *parent->trap;
    child->trap->eax = 0;
    child->trap->esp = stack ? stack : parent->trap->esp;
    pid_addresses[child->space->number] = pid_address;
    process_start(child, child_begins);

    int32_t pid = (int32_t)child->pid;
    if (flags & CLONE_VFORK)
        wait_for_exec(child);
    return pid;
}

int32_t sys_fork(const uint32_t *argument)
{
    (void)argument;
    return fork(SIGCHLD, 0, 0);
}

int32_t sys_vfork(const uint32_t *argument)
{
    (void)argument;
    return fork(CLONE_VFORK | CLONE_VM | SIGCHLD, 0, 0);
}

/* There are no threads, so clone can only do what fork and vfork do. */
int32_t sys_clone(const uint32_t *argument)
{
    uint32_t flags = argument[0];
    uint32_t known = CLONE_SIGNAL | CLONE_CHILD_CLEARTID | CLONE_CHILD_SETTID;
    if (flags & CLONE_VFORK)
        known |= CLONE_VFORK | CLONE_VM;
    if (flags & ~known) {
        LOG_ONCE("clone can only do what fork does: there are no threads");
        return -ENOSYS;
    }
    if ((flags & CLONE_SIGNAL) > LAST_SIGNAL)
        return -EINVAL;
    return fork(flags, argument[1], flags & CLONE_CHILD_SETTID ? argument[4] : 0);
}

static int32_t copy_words(struct arguments *arguments, uint32_t list, uint32_t *count)
{
    for (uint32_t word; list; list += sizeof word, ++*count) {
        if (!copy_from_user(&word, list, sizeof word))
            return -EFAULT;
        if (!word)
            break;
        int32_t length = copy_string_from_user(arguments->words + arguments->size, word,
                                               ARGUMENT_BYTES - arguments->size);
        if (length < 0)
            return length == -EFAULT ? -EFAULT : -E2BIG;
        arguments->size += (uint32_t)length + 1;
    }
    return 0;
}

/* The parent of a vfork goes on now, and it will wait for this child as for any other. */
static void tell_parent_of_exec(struct process *process)
{
    if (process->parent && process->parent_waits)
        process_wake(process->parent);
    process->parent_waits = false;
    process->signal_to_parent = SIGCHLD;
}

int32_t sys_execve(const uint32_t *argument)
{
    char name[PATH_SIZE];
    struct elf_program program;
    int32_t error = read_path(AT_FDCWD, argument[0], name);
    if (!error)
        error = folder_allows_exec(name);
    if (error)
        return error;
    const struct cpio_entry *file = program_find(name);
    if (!file && strcmp(name, "bin/sh") == 0)
        LOG_ONCE("there is no shell (/bin/sh), so system() and popen() cannot run a command");
    if (!file || program_read(file, &program))
        return file ? -ENOEXEC : -ENOENT;

    struct arguments *arguments = arguments_acquire();
    if (!arguments)
        return -EINTR;
    error = copy_words(arguments, argument[1], &arguments->argument_count);
    if (!error)
        error = copy_words(arguments, argument[2], &arguments->variable_count);
    if (!error) {
        tell_parent_of_exec(current_process);
        signals_forget_handlers(current_process->signals);
        exec(file, &program, arguments, false);
    }
    arguments_release();
    return error;
}

static struct resources resources_of(const struct process *process)
{
    return (struct resources){process->space->usage, cpu_time_of(process), process->most_resident,
                              process->thread.sleeps, process->thread.preemptions};
}

static void add_resources(struct resources *total, const struct resources *more)
{
    total->paging.faults += more->paging.faults;
    total->paging.disk_faults += more->paging.disk_faults;
    total->paging.reclaims += more->paging.reclaims;
    total->paging.light_faults += more->paging.light_faults;
    total->paging.swap_in += more->paging.swap_in;
    total->paging.swap_out += more->paging.swap_out;
    total->time.user += more->time.user;
    total->time.system += more->time.system;
    total->sleeps += more->sleeps;
    total->preemptions += more->preemptions;
    total->most_resident = MAX(total->most_resident, more->most_resident);
}

static int32_t give_usage(uint32_t to, struct resources used)
{
    const struct usage *paging = &used.paging;
    struct rusage answer = {
        .user_time = timeval_of(used.time.user),
        .system_time = timeval_of(used.time.system),
        .most_resident = used.most_resident * (PAGE_SIZE / 1024),
        .minor_faults = minor_faults(paging),
        .major_faults = (uint32_t)paging->disk_faults,
        .blocks_in = (uint32_t)paging->swap_in * (PAGE_SIZE / 512),
        .blocks_out = (uint32_t)paging->swap_out * (PAGE_SIZE / 512),
        .voluntary_switches = used.sleeps,
        .involuntary_switches = used.preemptions,
    };
    return give_user(to, &answer, sizeof answer);
}

int32_t sys_getrusage(const uint32_t *argument)
{
    int32_t who = (int32_t)argument[0];
    if (who == RUSAGE_CHILDREN)
        return give_usage(argument[1], current_process->children);
    if (who != 0 && who != 1) /* the process, or its one thread */
        return -EINVAL;
    return give_usage(argument[1], resources_of(current_process));
}

static int32_t reap(struct process *child, uint32_t status_at, uint32_t usage_at)
{
    uint32_t pid = child->pid, status = child->signal ? child->signal : child->exit_code << 8;
    struct resources used = resources_of(child);
    add_resources(&used, &child->children);
    add_resources(&current_process->children, &used);
    child->state = PROCESS_UNUSED;

    if ((status_at && give_user(status_at, &status, sizeof status)) ||
        (usage_at && give_usage(usage_at, used)))
        return -EFAULT;
    return (int32_t)pid;
}

/* All processes are in one group, so -1 and 0 both mean any child. */
static bool is_wanted_child(const struct process *child, int32_t pid, uint32_t flags)
{
    if (child->parent != current_process || (pid != -1 && pid && child->pid != (uint32_t)pid))
        return false;
    return (flags & WALL) || (child->signal_to_parent == SIGCHLD) == !(flags & WCLONE);
}

int32_t sys_wait4(const uint32_t *argument)
{
    if (argument[2] & ~(WNOHANG | WUNTRACED | WCONTINUED | WNOTHREAD | WALL | WCLONE))
        return -EINVAL;
    for (;;) {
        bool has_child = false;
        for_each_process (child) {
            if (!is_wanted_child(child, (int32_t)argument[0], argument[2]))
                continue;
            if (child->state == PROCESS_ENDED)
                return reap(child, argument[1], argument[3]);
            has_child = true;
        }
        if (!has_child || (argument[2] & WNOHANG))
            return has_child ? 0 : -ECHILD;
        if (process_is_interrupted())
            return process_restart_call();
        process_sleep();
    }
}

int32_t sys_waitpid(const uint32_t *argument)
{
    return sys_wait4((const uint32_t[]){argument[0], argument[1], argument[2], 0});
}

int32_t sys_getpid(const uint32_t *argument)
{
    (void)argument;
    return (int32_t)current_process->pid;
}

int32_t sys_getppid(const uint32_t *argument)
{
    (void)argument;
    return current_process->parent ? (int32_t)current_process->parent->pid : 0;
}

int32_t sys_sched_yield(const uint32_t *argument)
{
    (void)argument;
    thread_yield();
    return 0;
}
