/* Processes: a thread, an address space and a few open files. */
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
    PROCESS_ENDED, /* and its parent has not asked yet */
};

struct cpu_time {
    uint64_t user, system; /* in microseconds */
};

/* What getrusage tells. */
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
    uint64_t user_cycles;       /* under timer=steady, counts of the PIT */
    uint32_t most_resident, most_mapped; /* in pages */
    struct resources children;           /* those that it has waited for */

    struct signals *signals;
    struct thread_queue asleep;                 /* holds itself, in process_sleep() */
    uint64_t wake_at, alarm_at, alarm_interval; /* see timers.h */

    struct descriptors descriptors;
    struct trap_frame *trap; /* its registers in ring 3, at the top of its kernel stack */
    uint64_t tls[TLS_ENTRIES];
    struct fpu_state fpu;
};

extern struct process processes[MAX_PROCESSES];
extern struct process *current_process; /* the one that runs, or that ran last */

#define for_each_process(each)                                                                     \
    for (struct process *each = processes; each < processes + MAX_PROCESSES; each++)               \
        if (each->state != PROCESS_UNUSED)

/* A process with an empty address space, or NULL. Either start it or cancel it. */
struct process *process_create(void);
void process_start(struct process *process, void (*body)(void));
void process_cancel(struct process *process);

/* The process with this id, or the running one for 0. Returns NULL if there is none. */
struct process *process_find(uint32_t pid);

/* Gives the CPU the running process's TLS descriptors, after a change to them. */
void process_load_tls(void);

/* A long wait, as for a child or for input. Sleep in a loop that tests what it waits for, and give
 * up once the process is interrupted: it has been killed, or a signal is due. */
void process_sleep(void);
void process_wake(struct process *process);
bool process_is_interrupted(void);

/* Unpins the process's frames, as the rules in sleep.h demand, and then calls lock_acquire(). */
MAY_SLEEP bool process_lock(struct sleep_lock *lock);

/* The result of an interrupted call that may begin again after the handler, under SA_RESTART. */
int32_t process_restart_call(void);

_Noreturn void process_exit(unsigned code);

/* The process ends before it next reaches ring 3. The log gets the reason, if there is one. */
void process_kill(struct process *process, unsigned signal, const char *reason);

/* Sleeps until every process has ended. Returns the run's exit status: that of the first process,
 * among those started so far, that has one other than 0. */
unsigned processes_wait_for_all(void);
