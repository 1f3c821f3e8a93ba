/* A process has one thread, an address space and some open files. */
#pragma once

#include "kernel/cpu/segments.h"
#include "kernel/cpu/sleep.h"
#include "kernel/cpu/trap.h"
#include "kernel/cpu/x86.h"
#include "kernel/files/descriptors.h"
#include "kernel/signal/signals.h"
#include "mm/space.h"

#define NEVER UINT64_MAX /* as a deadline */

enum process_state {
    PROCESS_UNUSED,
    PROCESS_ALIVE,
    PROCESS_ENDED, /* a zombie: its parent has not waited for it yet */
};

struct cpu_time {
    uint64_t user, system; /* in microseconds */
};

/* The figures that getrusage reports. */
struct resources {
    struct usage paging;
    struct cpu_time time;
    uint32_t most_resident, sleeps, preemptions;
};

/* As Linux counts them: the faults that did not wait for the disk. */
static inline uint32_t minor_faults(const struct usage *usage)
{
    return (uint32_t)(usage->faults - usage->disk_faults + usage->reclaims + usage->light_faults);
}

struct process {
    struct thread thread;
    enum process_state state;
    uint32_t pid;
    char name[32];
    struct space *space;
    uint32_t heap_start, heap_end;
    uint32_t lock_flags; /* the flags of mlockall that apply to future mappings */
    uint32_t umask;

    struct process *parent;     /* NULL if run= started it, or if its parent has ended */
    unsigned signal, exit_code; /* the signal is 0 unless it was killed */
    bool is_reported;           /* its line of results has been written */
    unsigned signal_to_parent;  /* sent when it ends: SIGCHLD, unless clone chose another or 0 */
    bool parent_waits;          /* from vfork until it calls execve or ends */
    uint64_t user_cycles;       /* with timer=steady, these are counts of the PIT */
    uint32_t most_resident, most_mapped; /* in pages */
    struct resources children;           /* the totals of the children that it has waited for */

    struct signals *signals;
    struct thread_queue asleep;                 /* it waits here in process_sleep() */
    uint64_t wake_at, alarm_at, alarm_interval; /* see timers.h */

    struct descriptors descriptors;
    struct trap_frame *trap; /* its registers in ring 3, at the top of its kernel stack */
    uint64_t tls[TLS_ENTRIES];
    struct fpu_state fpu;
};

extern struct process processes[MAX_PROCESSES];
extern struct process *current_process; /* the running process, or the one that ran last */

#define for_each_process(each)                                                                     \
    for (struct process *each = processes; each < processes + MAX_PROCESSES; each++)               \
        if (each->state != PROCESS_UNUSED)

/* Returns a new process with an empty address space, or NULL. You must then start it or cancel
 * it. */
struct process *process_create(void);
void process_start(struct process *process, void (*body)(void));
void process_cancel(struct process *process);

/* The process with this id, or the running one for 0. Returns NULL if there is none. */
struct process *process_find(uint32_t pid);

/* Loads the running process's thread-local storage (TLS) segments into the CPU. */
void process_load_tls(void);

/* Use this for a wait that may be long, such as one for a child or for input. Call it in a loop
 * that tests what you wait for. Leave the loop if the process is interrupted, which means that it
 * has been killed or that a signal must be delivered. */
MAY_SLEEP void process_sleep(void);
void process_wake(struct process *process);
bool process_is_interrupted(void);

/* Unpins the process's frames, as the rules in sleep.h demand, and then calls lock_acquire(). */
MAY_SLEEP bool process_lock(struct sleep_lock *lock);

/* Returns -EINTR. If the signal's handler has SA_RESTART, the system call starts again after it. */
int32_t process_restart_call(void);

_Noreturn void process_exit(unsigned code);

/* Makes the process end before it next returns to ring 3. Prints the reason, unless that is
 * NULL. */
void process_kill(struct process *process, unsigned signal, const char *reason);

/* Sleeps until every process has ended, and returns the run's exit status. That is the first status
 * other than 0 among the processes that run= started. */
MAY_SLEEP unsigned processes_wait_for_all(void);
