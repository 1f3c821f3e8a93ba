/* Locks. sleep.h gives the order in which a thread may take them. */
#include "kernel/cpu/sleep.h"

const char *sleep_forbidden;

MAY_SLEEP bool lock_acquire(struct sleep_lock *lock)
{
    might_sleep();
    require(!current_thread->has_lock, "a thread that has a lock is taking a second one");
    require(!current_thread->has_pins, "a thread with pinned frames is taking a lock");
    while (lock->taken && !current_thread->cancelled)
        thread_sleep(&lock->waiters);
    if (lock->taken)
        return false;
    lock->taken = current_thread->has_lock = true;
    return true;
}

void lock_release(struct sleep_lock *lock)
{
    require(lock->taken && current_thread->has_lock, "a thread is releasing a lock that it lacks");
    lock->taken = current_thread->has_lock = false;
    thread_wake_all(&lock->waiters);
}
