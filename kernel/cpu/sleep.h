/* The rules for sleeping. The kernel checks each of them, and panics if one is broken.
 *
 * There is one CPU, and interrupts are on only in ring 3 and while a thread waits. So a thread that
 * is in the kernel is alone until it sleeps. While it sleeps, other threads and the disk's
 * interrupt handler run, and they can change any PTE, frame or file. After a sleep, look again.
 *
 * 1. An interrupt handler, a policy's search and the pageout daemon's batch must not sleep.
 * 2. A thread takes a lock first and pins frames afterwards, never the other way round. It has at
 *    most one lock, and releases it before it returns to ring 3.
 * 3. A thread with pinned frames (mm/pinning/pins.h) may sleep only for a frame or the disk. Before
 *    any other sleep it must unpin them, because the thread that it waits for may need them.
 */
#pragma once

#include "kernel/cpu/thread.h"
#include "lib/output.h"

/* Marks a function that can sleep. Every system call can, since it may touch a program's memory. */
#define MAY_SLEEP

/* Checks rule 1. Call it even on the path that does not sleep, so that a mistake shows at once. */
#define might_sleep()                                                                              \
    require(!sleep_forbidden, "%s() may sleep, but it was called in %s", __func__, sleep_forbidden)

/* What is running that must not sleep, such as "an interrupt handler". Otherwise NULL. */
extern const char *sleep_forbidden;

/* Returns the old value of sleep_forbidden, which the caller must put back afterwards. */
static inline const char *forbid_sleep(const char *what)
{
    const char *before = sleep_forbidden;
    sleep_forbidden = what;
    return before;
}

/* A lock that its owner may keep while it sleeps. A lock of all zeroes is free. */
struct sleep_lock {
    bool taken;
    struct thread_queue waiters;
};

/* Returns false, without the lock, if the thread's process is killed while it waits. */
MAY_SLEEP bool lock_acquire(struct sleep_lock *lock);
void lock_release(struct sleep_lock *lock);
