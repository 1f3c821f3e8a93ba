/* Round-robin scheduling. There is no idle thread: the last thread to sleep halts the CPU. */
#include "kernel/cpu/thread.h"
#include "kernel/cpu/sleep.h"
#include "kernel/cpu/x86.h"

void switch_stacks(uint32_t *save_esp, uint32_t new_esp); /* in switch.S */

static struct thread boot_thread;
static struct thread_queue ready;
struct thread *current_thread = &boot_thread;
bool quantum_expired;
void (*thread_idle)(void) = wait_for_interrupt;
static uint64_t turn_began; /* by the cycle counter */

/* Puts the thread behind another, or at the front if that is NULL. */
static void insert(struct thread_queue *queue, struct thread *behind, struct thread *thread)
{
    struct thread **link = behind ? &behind->next : &queue->first;
    thread->next = *link;
    thread->queue = queue;
    *link = thread;
    if (!thread->next)
        queue->last = thread;
}

static void leave_queue(struct thread *thread)
{
    struct thread_queue *queue = thread->queue;
    struct thread *ahead = NULL, **link = &queue->first;
    for (; *link != thread; link = &ahead->next)
        ahead = *link;
    *link = thread->next;
    if (queue->last == thread)
        queue->last = ahead;
    thread->queue = NULL;
}

static void make_ready(struct thread *thread)
{
    if (thread->queue)
        leave_queue(thread);
    insert(&ready, thread->urgent ? NULL : ready.last, thread);
}

static void resumed(void)
{
    if (current_thread->on_resume)
        current_thread->on_resume();
}

uint64_t thread_cycles(const struct thread *thread)
{
    return thread->cycles + (thread == current_thread ? read_cycle_counter() - turn_began : 0);
}

static void run_next(void)
{
    current_thread->cycles = thread_cycles(current_thread);
    while (!ready.first)
        thread_idle();
    turn_began = read_cycle_counter();
    quantum_expired = false;

    struct thread *previous = current_thread;
    current_thread = ready.first;
    leave_queue(current_thread);
    if (current_thread != previous) {
        switch_stacks(&previous->saved_esp, current_thread->saved_esp);
        resumed();
    }
}

static void first_run(void)
{
    resumed();
    current_thread->body();
}

void thread_start(struct thread *thread, void *stack_top)
{
    /* What switch_stacks() pops: four registers and a return address. The zero ends backtraces. */
    uint32_t *stack = (uint32_t *)stack_top - 6;
    for (int i = 0; i < 6; i++)
        stack[i] = i == 4 ? (uint32_t)first_run : 0;
    thread->saved_esp = (uint32_t)stack;
    make_ready(thread);
}

void thread_exit(void)
{
    run_next();
    __builtin_trap();
}

void thread_sleep(struct thread_queue *queue)
{
    require(!current_thread->has_pins, "a thread with pinned frames is waiting for another thread");
    thread_sleep_with_pins(queue);
}

void thread_sleep_with_pins(struct thread_queue *queue)
{
    might_sleep();
    current_thread->sleeps++;
    insert(queue, queue->last, current_thread);
    run_next();
}

void thread_wake_all(struct thread_queue *queue)
{
    while (queue->first)
        make_ready(queue->first);
}

bool thread_is_asleep(const struct thread *thread)
{
    return thread->queue && thread->queue != &ready;
}

bool another_thread_is_ready(void)
{
    return ready.first;
}

void thread_cancel(struct thread *thread)
{
    thread->cancelled = true;
    if (thread_is_asleep(thread))
        make_ready(thread);
}

void thread_yield(void)
{
    might_sleep();
    take_pending_interrupts();
    current_thread->preemptions += ready.first != NULL;
    make_ready(current_thread);
    run_next();
}

void thread_preempt(void)
{
    if (quantum_expired) {
        thread_yield();
    } else if (ready.first && ready.first->urgent) {
        current_thread->preemptions++;
        insert(&ready, ready.first, current_thread);
        run_next();
    }
}
