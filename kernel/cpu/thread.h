/* Kernel threads, wait queues and the round-robin scheduler. Each process has one thread. */
#pragma once

#include "lib/base.h"

#define THREAD_STACK_SIZE 8192

struct thread_queue {
    struct thread *first, *last;
};

struct thread {
    uint32_t saved_esp;
    void (*body)(void);
    void (*on_resume)(void); /* if set, called each time the thread gets the CPU */
    bool urgent;             /* runs ahead of the others, as the pageout daemon does */
    bool cancelled;          /* its process has been killed: give up any long wait */
    bool has_lock, has_pins; /* for the rules in sleep.h */
    uint64_t cycles;         /* spent on the CPU, in its past turns */
    uint32_t sleeps;         /* how often it gave up the CPU to wait */
    uint32_t preemptions;    /* how often it gave up the CPU while it could have run on */
    struct thread_queue *queue;
    struct thread *next;
};

extern struct thread *current_thread;

/* Set when the running thread's turn is over. */
extern bool quantum_expired;

/* Called again and again while no thread is ready. At first it waits for an interrupt. */
extern void (*thread_idle)(void);

/* The thread's time on the CPU so far. */
uint64_t thread_cycles(const struct thread *thread);

/* Makes the thread ready to run its body, which must not return. */
void thread_start(struct thread *thread, void *stack_top);
_Noreturn void thread_exit(void);

/* Both may return without cause, so call them in a loop that tests what you wait for. The second is
 * only for a wait that ends whatever other processes do, such as one for the disk. */
void thread_sleep(struct thread_queue *queue);
void thread_sleep_with_pins(struct thread_queue *queue);

void thread_wake_all(struct thread_queue *queue);
void thread_cancel(struct thread *thread);
bool thread_is_asleep(const struct thread *thread);
bool another_thread_is_ready(void);

/* Lets waiting interrupts and every ready thread run. */
void thread_yield(void);

/* Gives up the CPU if the quantum has expired or an urgent thread is ready. */
void thread_preempt(void);
