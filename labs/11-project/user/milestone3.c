/* Copy-on-write. */
#include "labs/11-project/user/trial.h"

#define GENERATIONS        6
#define IN_THE_FIRST_TABLE 0x00100000

/* Each reads all the pages and changes one, and all are alive at once. */
static void descend(struct page *pages, uint32_t count)
{
    uint32_t generation = 0;
    long child = 0;
    for (; generation < GENERATIONS && !child; generation++) {
        uint32_t traffic = gauge(PAGES_READ) + gauge(PAGES_WRITTEN);
        child = must_fork();
        if (!child)
            at_most(gauge(PAGES_READ) + gauge(PAGES_WRITTEN) - traffic, 20,
                    "pages that crossed the disk for one fork");
        if (!child)
            check_all(pages, count, 1);
    }
    if (child)
        wait_for(child, 0);
    check_all(pages, count, 1);
    stamp(pages, roll(count), 2);
    if (generation > 1)
        exit(0);
}

static void frames(void)
{
    step("7 processes share 100 pages, with no swap and too few frames for a second copy");
    descend(written_pages(100, 1), 100);
}

static void slots(void)
{
    step("7 processes share 180 pages, with too few slots for a second copy");
    descend(written_pages(180, 1), 180);
    at_most(gauge(PAGES_WRITTEN), 180 + 120, "pages written to swap, with 180 changed once");
}

/* Each process forks the next, and changes the pages after the next one has ended. */
static void many_sharers(void)
{
    step("60 processes share pages, which leave memory and come back");
    const uint32_t count = OWN_PAGES + 8, used = 3;
    struct page *pages = written_pages(count, 1);
    uint32_t generation = 1;
    long child = 0;
    while (generation < 60 && !(child = must_fork())) {
        generation++;
        expect_footprint(count, "in a child, which shares its parent's pages");
        check_all(pages, used, 1);
    }
    if (child)
        wait_for(child, 0);
    if (generation % 30 == 0)
        flood();
    check_all(pages, used, 1);
    stamp_all(pages, used, 1 + generation);
    if (generation > 1)
        exit(0);
    expect_footprint(count, "in a parent, after its children have ended");
}

/* The parent's pages are modified and resident at the fork, and must leave while they are shared.
 */
static void evicted(void)
{
    uint32_t count = gauge(FRAME_TOTAL) - SPARE_FRAMES;
    struct page *pages = written_pages(count, 1);
    long child = must_fork();
    if (!child) {
        step("the child needs the frames of the shared pages");
        check_all(pages, count, 1);
        use_all_frames();
        at_most(gauge(PAGES_WRITTEN), 2 * count + 20, "pages written to swap");
        check_all(pages, count, 1);
        pages = move(pages, count, ELSEWHERE);
        flood();
        check_all(pages, count, 1);
        stamp_all(pages, count, 2);
        flood();
        check_all(pages, count, 2);
        exit(0);
    }
    wait_for(child, 0);
    step("the parent looks at its own pages again");
    check_all(pages, count, 1);

    step("the parent changes its pages and forks, and only the child is left to keep them");
    stamp_all(pages, count, 3);
    child = must_fork();
    if (child) {
        unmap(pages, count);
        wait_for(child, 0);
        return;
    }
    sched_yield();
    flood();
    check_all(pages, count, 3);
    exit(0);
}

/* A right that comes back must not make a shared page writable, and the kernel's writes count. */
static void indirect(void)
{
    struct page *pages = written_pages(8, 1);
    protect(pages, 4, PROT_READ);
    long child = must_fork();
    if (!child) {
        check_all(pages, 8, 1);
        expect_refusal(write_byte, pages, "a child's write to a read-only page");
        protect(pages, 8, READ_WRITE);
        pages = move(pages, 8, ELSEWHERE);
        expect_call("read", read((int)open("bin/probe", O_RDONLY), pages + 7, 64), 64);
        stamp_all(pages, 7, 2);
        exit(0);
    }
    wait_for(child, 0);
    check_all(pages, 8, 1);
}

static void unwritten_copy(void)
{
    struct page *pages = written_pages(8, 1);
    long child = must_fork();
    if (child) {
        wait_for(child, 0);
        return;
    }
    step("a signal comes between each write fault and its write, and the write is never made");
    for (uint32_t i = 0; i < 8; i++) {
        if (i == 4)
            flood(); /* the others are copied from swap */
        for (uint32_t faults = 1 + i % 2; faults > 0; faults--) { /* a copy may take two */
            control(SIGNAL_AT_FAULT, (uint32_t)&pages[i]);
            if (!is_stopped_by(SIGUSR1, write_byte, (uint32_t)&pages[i]))
                stamp(pages, i, 1); /* it had its own copy already */
        }
    }
    control(SIGNAL_AT_FAULT, 0);
    flood();
    check_all(pages, 8, 1);
    exit(0);
}

static void end_together(void)
{
    step("12 children are alive at once, with pages in their first page tables, and then end");
    struct page *pages = map_at(IN_THE_FIRST_TABLE, 10);
    stamp_all(pages, 10, 1);
    long children[12];
    for (uint32_t i = 0; i < COUNT_OF(children); i++)
        children[i] = start_sleeper();
    for (uint32_t i = 0; i < COUNT_OF(children); i++)
        end_sleeper(children[i]);
    check_all(pages, 10, 1);
    unmap(pages, 10);
}

static void churn(void)
{
    step("60 children change shared pages, and exit, crash or execute a program");
    struct page *pages = written_pages(30, 1);
    for (uint32_t round = 0; round < 60; round++) {
        uint32_t changed = roll(30);
        long child = must_fork();
        if (!child) {
            stamp_all(pages, changed, 2);
            stamp_all(map_at(round % 2 ? ELSEWHERE : IN_THE_FIRST_TABLE, 10), 10, 2);
            if (round % 6 == 0)
                kill(getpid(), SIGKILL);
            if (round % 6 == 1)
                execve("bin/scan", (char *[]){"scan", "4", "2", NULL}, NULL);
            exit(0);
        }
        if (round % 2)
            stamp_all(pages, roll(30), 1);
        wait_for(child, round % 6 == 0 ? SIGKILL : 0);
    }
    check_all(pages, 30, 1);
    unmap(pages, 30);
    end_together();
    if (gauge(SLOT_TOTAL))
        use_all_slots(0);
    use_all_frames();
}

static void refused(void)
{
    step("fork and mremap, with one request for kernel memory refused each time");
    struct page *pages = map_at(ELSEWHERE - 6 * PAGE_SIZE, 12);
    for (uint32_t request = 1; request <= 40; request++) {
        stamp_all(pages, 12, request);
        control(FAIL_IN_CALL, request);
        long child = fork();
        control(FAIL_IN_CALL, 0);
        check_all(pages, 12, request);
        stamp_all(pages, 12, request + !child);
        if (!child)
            exit(0);
        if (child > 0)
            wait_for(child, 0);

        uint32_t target = ELSEWHERE + request * 0x800000 - 6 * PAGE_SIZE;
        control(FAIL_IN_CALL, 1 + request % 4);
        if (try_move(pages, 12, target) == (long)target)
            pages = (struct page *)target;
        control(FAIL_IN_CALL, 0);
        check_all(pages, 12, request);
    }

    step("fork, mprotect and madvise, when a call other than pager_fork() is refused memory");
    for (uint32_t request = 1; request <= 4; request++) {
        stamp_all(pages, 12, request);
        control(FAIL_IN_OTHER_CALLS, request);
        long child = fork();
        protect(pages + 2, 6, PROT_NONE);
        protect(pages, 12, READ_WRITE);
        expect_call("madvise", madvise(pages + 10, PAGE_SIZE, MADV_DONTNEED), 0);
        control(FAIL_IN_OTHER_CALLS, 0);
        check_all(pages, 10, request);
        check_stamp(pages, 10, 0);
        if (!child)
            exit(0);
        if (child > 0)
            wait_for(child, 0);
    }
    unmap(pages, 12);
    use_all_frames();
}

/* Either the pager does without, or the child is killed, as the larger. Each case comes often
 * enough for a leak of one block to show. */
static void refused_fault(void)
{
    step("children write to a shared or a new page, with one request for kernel memory refused");
    struct page *pages = map_pages(2);
    stamp(pages, 0, 1);
    for (uint32_t round = 0; round < 6 * 70; round++) {
        long child = must_fork();
        if (!child) {
            written_pages(12, 2);
            control(FAIL_ALLOCATION, 1 + round % 3);
            stamp(pages, round % 2, 2);
            control(FAIL_ALLOCATION, 0);
            check_stamp(pages, round % 2, 2);
            exit(0);
        }
        int signal = ending_of(child);
        if (signal && signal != SIGKILL)
            fail("a child ended by signal %d", signal);
        check_stamp(pages, 0, 1);
    }
    use_all_frames();
}

/* The child is the largest process. It must be killed, unless the pager needs no more memory. */
static void refused_for_good(void)
{
    step("children read or write shared pages in swap, or new pages, until kernel memory runs out");
    struct page *shared = written_pages(4, 1), *fresh = map_at(ELSEWHERE, 4 * 1024);
    for (uint32_t round = 0; round < 4 * 5; round++) {
        bool writes = round % 2, is_shared = round / 2 % 2;
        if (round % 4 == 2)
            flood();
        long child = must_fork();
        if (!child) {
            written_pages(OWN_PAGES, 2);
            control(KEEP_FAILING, 1);
            control(FAIL_ALLOCATION, 1 + round / 4);
            for (uint32_t i = 0; i < 4; i++) {
                struct page *pages = is_shared ? shared : fresh + i * 1023;
                if (writes)
                    *(volatile uint32_t *)&pages[i].words[1] = 1;
                check_stamp(pages, i, is_shared);
            }
            exit(0);
        }
        int signal = ending_of(child);
        control(FAIL_ALLOCATION, 0);
        if (signal && signal != SIGKILL)
            fail("a child ended by signal %d", signal);
    }
    check_all(shared, 4, 1);
    for (uint32_t i = 0; i < 4; i++)
        if (shared[i].words[1])
            fail("a child's write has reached its parent's page");
    use_all_frames();
}

int main(int argc, char **argv)
{
    (void)argc;
    return run_trial(argv,
                     "frames|slots|many-sharers|evicted|indirect|unwritten-copy|churn|refused|"
                     "refused-fault|refused-for-good",
                     (void (*const[])(void)){frames, slots, many_sharers, evicted, indirect,
                                             unwritten_copy, churn, refused, refused_fault,
                                             refused_for_good});
}
