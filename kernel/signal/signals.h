/* A process's signal handlers, its mask and its pending signals. The numbers and layouts are
 * Linux's. send.h sends a signal, and deliver.h runs its handler. */
#pragma once

#include "kernel/syscall/linux.h"

/* A signal from this number up can be pending several times. A lower one can be pending only
 * once. */
#define FIRST_REAL_TIME_SIGNAL 32

/* A real-time signal is refused if this many signals are pending. So the queue always has room for
 * one of each ordinary signal. */
#define MOST_QUEUED_SIGNALS (LAST_SIGNAL - FIRST_REAL_TIME_SIGNAL)

typedef uint64_t signal_set; /* bit 0 is signal 1 */

#define SIGNAL_BIT(number) ((signal_set)1 << ((number)-1))
#define UNSTOPPABLE        (SIGNAL_BIT(SIGKILL) | SIGNAL_BIT(SIGSTOP))

#define SIG_DFL 0
#define SIG_IGN 1

#define SA_NOCLDSTOP 0x00000001u /* needs no code, because no child ever stops */
#define SA_NOCLDWAIT 0x00000002u
#define SA_SIGINFO   0x00000004u
#define SA_RESTORER  0x04000000u
#define SA_ONSTACK   0x08000000u
#define SA_RESTART   0x10000000u
#define SA_NODEFER   0x40000000u
#define SA_RESETHAND 0x80000000u
#define SA_SUPPORTED                                                                               \
    (SA_NOCLDSTOP | SA_NOCLDWAIT | SA_SIGINFO | SA_RESTORER | SA_ONSTACK | SA_RESTART |            \
     SA_NODEFER | SA_RESETHAND)

#define SS_ONSTACK    0x00000001u
#define SS_DISABLE    0x00000002u
#define SS_AUTODISARM 0x80000000u

/* Why a signal was sent. A small positive number has a meaning for each signal. */
enum signal_cause {
    SI_TKILL = -6,
    SI_USER = 0,
    SI_KERNEL = 0x80,
    SEGV_MAPERR = 1, /* nothing is mapped there */
    SEGV_ACCERR = 2, /* the mapping forbids the access */
    BUS_ADRERR = 2,  /* the mapping's file cannot provide the page */
    ILL_ILLOPN = 2,
    TRAP_TRACE = 2,
    FPE_INTDIV = 1,
    FPE_FLTDIV = 3,
    FPE_FLTOVF = 4,
    FPE_FLTUND = 5,
    FPE_FLTRES = 6,
    FPE_FLTINV = 7,
    CLD_EXITED = 1,
    CLD_KILLED = 2,
};

struct signal_action {
    uint32_t handler, flags, restorer;
    signal_set mask; /* also blocked while the handler runs */
};

/* The start of siginfo_t. The rest is zeroes. */
struct signal_info {
    uint32_t number, error;
    int32_t cause;
    union {
        uint32_t address; /* of a fault */
        uint32_t sender;
    };
    uint32_t user, value; /* a child's value is its status */
};

#define SIGINFO_SIZE 128

struct signal_stack {
    uint32_t base, flags, size;
};

struct signals {
    signal_set pending, blocked;
    struct signal_action actions[LAST_SIGNAL + 1];
    struct signal_info queue[LAST_SIGNAL]; /* the pending ones, oldest first */
    unsigned queued;
    struct signal_stack stack; /* the alternate stack; its size is 0 if there is none */

    /* The last exception that was caught, for the handler's context */
    uint32_t trap_number, trap_error, fault_address;

    /* An interrupted system call sets these, and signal_deliver() uses them */
    uint32_t call_to_restart; /* or 0 */
    bool has_saved_mask;      /* sigsuspend has replaced the mask until a handler has run */
    signal_set saved_mask;
};

static inline bool signal_is_due(const struct signals *signals)
{
    return signals->pending & ~signals->blocked;
}

static inline bool signal_has_handler(const struct signals *signals, unsigned number)
{
    return signals->actions[number].handler > SIG_IGN;
}

bool signal_is_ignored(const struct signals *signals, unsigned number);

/* Makes the signal pending, unless it is ignored. Returns false if the queue is full. */
bool signal_post(struct signals *signals, struct signal_info info);

/* Removes the most urgent pending signal of a set. Returns false if there is none. */
bool signal_take(struct signals *signals, signal_set among, struct signal_info *info);

void signals_inherit(struct signals *child, const struct signals *parent);
void signals_forget_handlers(struct signals *signals); /* at execve */

bool is_on_signal_stack(const struct signals *signals, uint32_t stack_pointer);

/* These do the work of sigaltstack. The second returns 0 or minus an error number. */
struct signal_stack signal_stack_get(const struct signals *signals, uint32_t stack_pointer);
int32_t signal_stack_set(struct signals *signals, uint32_t stack_pointer,
                         struct signal_stack stack);
