/* futex: sleep until another process says that a word of shared memory has changed. C libraries
 * build semaphores and mutexes on it. */
#include "kernel/syscall/calls.h"
#include "kernel/syscall/time.h"

enum futex_operation {
    FUTEX_WAIT = 0,
    FUTEX_WAKE = 1,
    FUTEX_WAIT_BITSET = 9,
    FUTEX_WAKE_BITSET = 10,
    FUTEX_PRIVATE = 128,
    FUTEX_CLOCK_REALTIME = 256,
};

/* Processes may map a shared word at different addresses, so it is known by its place in the file.
 * A private word has no file. There are no threads, so nobody can wake a process that waits on one.
 */
struct place {
    const struct file *file;
    uint32_t page, offset;
};

static struct waiter {
    struct place place;
    uint32_t bits;    /* a wake must name one of them; 0 if the process is not waiting */
    uint64_t arrival; /* the process that has waited longest is woken first */
} waiters[MAX_PROCESSES];

static struct place place_of(uint32_t address, uint32_t flags)
{
    const struct region *region = region_at(current_space, address);
    if (!region || !region->shared || (flags & FUTEX_PRIVATE))
        return (struct place){0};
    return (struct place){region->mapped_file, file_page_at(region, address), address % PAGE_SIZE};
}

static int32_t wait_on(const uint32_t *argument, uint32_t bits, uint64_t deadline)
{
    /* The copy may sleep, but only before it reads the word. So no wake can come between the
     * comparison and our own sleep. */
    static uint64_t arrivals;
    uint32_t word;
    if (!copy_from_user(&word, argument[0], sizeof word))
        return -EFAULT;
    if (word != argument[2])
        return -EAGAIN;

    struct waiter *self = &waiters[current_space->number];
    *self = (struct waiter){place_of(argument[0], argument[1]), bits, ++arrivals};
    while (self->bits && !process_is_interrupted() && program_clock() < deadline)
        sleep_until(deadline);
    if (!self->bits)
        return 0;
    self->bits = 0;
    if (!process_is_interrupted())
        return -ETIMEDOUT;
    return deadline == NEVER ? process_restart_call() : -EINTR;
}

static struct waiter *first_waiter(struct place place, uint32_t bits)
{
    struct waiter *first = NULL;
    for (struct waiter *each = waiters; each < waiters + MAX_PROCESSES; each++)
        if ((each->bits & bits) && each->place.file == place.file &&
            each->place.page == place.page && each->place.offset == place.offset &&
            (!first || each->arrival < first->arrival))
            first = each;
    return first;
}

static int32_t wake(struct place place, uint32_t bits, int32_t most)
{
    int32_t woken = 0;
    struct waiter *waiter;
    while (place.file && woken < MAX(most, 1) && (waiter = first_waiter(place, bits))) {
        waiter->bits = 0;
        process_wake(&processes[waiter - waiters]);
        woken++;
    }
    return woken;
}

static int32_t futex(const uint32_t *argument, enum time_width width)
{
    uint32_t address = argument[0], flags = argument[1];
    uint32_t operation = flags & ~(FUTEX_PRIVATE | FUTEX_CLOCK_REALTIME);
    bool waits = operation == FUTEX_WAIT || operation == FUTEX_WAIT_BITSET;
    bool wakes = operation == FUTEX_WAKE || operation == FUTEX_WAKE_BITSET;
    if (!waits && (!wakes || (flags & FUTEX_CLOCK_REALTIME)))
        return -ENOSYS;
    bool with_bits = operation == FUTEX_WAIT_BITSET || operation == FUTEX_WAKE_BITSET;
    uint32_t bits = with_bits ? argument[5] : UINT32_MAX;
    if (address % sizeof(uint32_t) || !bits)
        return -EINVAL;
    if (!is_user_range(address, sizeof(uint32_t)))
        return -EFAULT;
    if (wakes)
        return wake(place_of(address, flags), bits, (int32_t)argument[2]);

    int32_t clock = flags & FUTEX_CLOCK_REALTIME ? CLOCK_REALTIME : CLOCK_MONOTONIC;
    uint64_t deadline = NEVER;
    int32_t error = argument[3]
                        ? read_deadline(argument[3], width, with_bits ? clock : FROM_NOW, &deadline)
                        : 0;
    return error ? error : wait_on(argument, bits, deadline);
}

int32_t sys_futex(const uint32_t *argument)
{
    return futex(argument, TIME_32);
}

int32_t sys_futex64(const uint32_t *argument)
{
    return futex(argument, TIME_64);
}
