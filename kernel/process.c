/* The life of a process: its start, its turns on the CPU, its end and its line of results. */
#include "kernel/process.h"
#include "kernel/console.h"
#include "kernel/finish.h"
#include "kernel/memory_manager.h"
#include "lib/fields.h"
#include "lib/string.h"
#include "mm/space/directories.h"
#include "mm/space/operations.h"

struct process processes[MAX_PROCESSES];
struct process *current_process;

static _Alignas(16) uint8_t stacks[MAX_PROCESSES][THREAD_STACK_SIZE];
static struct signals signals[MAX_PROCESSES];
static uint32_t last_pid, alive;
static struct thread_queue waiting_for_all;

/* The processes up to last_root_pid are those that run= started. */
static uint32_t last_root_pid, failed_pid, run_status;

void process_load_tls(void)
{
    segments_switch(current_process->trap + 1, current_process->tls);
}

/* Switches to a process's FPU registers, segments and page tables. A kernel thread does not call
 * this, so running the daemon does not flush the TLB. */
static void resume(void)
{
    struct process *next = (struct process *)current_thread;
    if (next == current_process)
        return;
    if (current_process)
        fpu_save(&current_process->fpu);
    current_process = next;
    fpu_restore(&next->fpu);
    process_load_tls();
    space_activate(next->space);
}

struct process *process_create(void)
{
    unsigned number = 0;
    while (number < MAX_PROCESSES && processes[number].state != PROCESS_UNUSED)
        number++;
    if (number == MAX_PROCESSES || !memory_create(&spaces[number]))
        return NULL;

    processes[number] = (struct process){
        .thread.on_resume = resume,
        .state = PROCESS_ALIVE,
        .pid = ++last_pid,
        .space = &spaces[number],
        .umask = 022,
        .signal_to_parent = SIGCHLD,
        .signals = memset(&signals[number], 0, sizeof *signals),
        .wake_at = NEVER,
        .alarm_at = NEVER,
        .trap = (struct trap_frame *)(stacks[number] + THREAD_STACK_SIZE) - 1,
        .fpu = FRESH_FPU_STATE,
    };
    return &processes[number];
}

void process_start(struct process *process, void (*body)(void))
{
    alive++;
    process->thread.body = body;
    thread_start(&process->thread, process->trap);
}

void process_cancel(struct process *process)
{
    memory_destroy(process->space);
    process->state = PROCESS_UNUSED;
}

struct process *process_find(uint32_t pid)
{
    for_each_process (process)
        if (process->pid == pid)
            return process;
    return pid ? NULL : current_process;
}

void process_sleep(void)
{
    memory_on_instruction_end();
    memory_on_long_wait(true);
    thread_sleep(&current_process->asleep);
    memory_on_long_wait(false);
}

bool process_lock(struct sleep_lock *lock)
{
    memory_on_instruction_end();
    return lock_acquire(lock);
}

void process_wake(struct process *process)
{
    thread_wake_all(&process->asleep);
}

bool process_is_interrupted(void)
{
    return current_thread->cancelled || signal_is_due(current_process->signals);
}

int32_t process_restart_call(void)
{
    current_process->signals->call_to_restart = current_process->trap->eax;
    return -EINTR;
}

static void report(const struct process *process, unsigned status)
{
    const struct space *space = process->space;
    if (last_pid > 1) {
        console_fresh_line();
        fields_begin("process");
    } else {
        fields_begin_unlogged("process");
    }
    field_number("pid", process->pid);
    field_text("name", process->name);
    field_number(time_is_references() ? "refs" : "ticks", space->time);
    field_number("faults", space->usage.faults);
    field_number("swap_in", space->usage.swap_in);
    field_number("swap_out", space->usage.swap_out);
    memory_process_fields(space);
    field_number("ms", stopwatch_ms());
    field_number("exit", status);
    fields_end();
}

static void leave_family(struct process *process)
{
    for_each_process (child) {
        if (child->parent == process) {
            child->parent = NULL;
            child->state = child->state == PROCESS_ENDED ? PROCESS_UNUSED : child->state;
        }
    }
    process->state = PROCESS_UNUSED;
    process->parent_waits = false;
    if (!process->parent)
        return;

    unsigned number = process->signal_to_parent;
    const struct signal_action *action = &process->parent->signals->actions[SIGCHLD];
    bool ignored = number == SIGCHLD && action->handler == SIG_IGN;
    if (!ignored && !(number == SIGCHLD && (action->flags & SA_NOCLDWAIT)))
        process->state = PROCESS_ENDED;
    if (number && !ignored)
        signal_post(
            process->parent->signals,
            (struct signal_info){number, .cause = process->signal ? CLD_KILLED : CLD_EXITED,
                                 .sender = process->pid, .user = USER_ID,
                                 .value = process->signal ? process->signal : process->exit_code});
    process_wake(process->parent);
}

void process_exit(unsigned code)
{
    struct process *process = current_process;
    process->exit_code = code & 0xff;
    unsigned status = process->signal ? EXIT_SIGNAL + process->signal : process->exit_code;
    if (status && process->pid <= last_root_pid && (!failed_pid || process->pid < failed_pid)) {
        failed_pid = process->pid;
        run_status = status;
    }

    if (--alive == 0) {
        console_fresh_line();
        thread_wake_all(&waiting_for_all);
    }
    memory_on_exit(alive == 0);
    if (!process->is_reported)
        report(process, status);

    memory_destroy(process->space);
    descriptors_close(&process->descriptors, false);
    leave_family(process);
    current_process = NULL;
    thread_exit();
}

void process_kill(struct process *process, unsigned signal, const char *reason)
{
    if (process->state != PROCESS_ALIVE || process->signal)
        return;
    if (reason) {
        console_fresh_line();
        print("trap14: %s (pid %u) killed: %s\n", process->name, process->pid, reason);
    }
    process->signal = signal;
    thread_cancel(&process->thread);
}

unsigned processes_wait_for_all(void)
{
    last_root_pid = last_pid;
    while (alive > 0)
        thread_sleep(&waiting_for_all);
    return run_status;
}
