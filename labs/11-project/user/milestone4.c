/* Locked pages, races with the disk, a crowd, a full swap and a bad disk. */
#include "labs/11-project/user/trial.h"

#define SYS_MINCORE   218
#define MAP_LOCKED    0x2000
#define WNOHANG       1
#define PROGRAM_START 0x08048000
#define LOCKED        16

/* About as long as one command of the disk. */
static void pause_briefly(void)
{
    for (volatile int turn = 0; turn < 500; turn++)
        continue;
    sched_yield();
}

static void expect_resident(const struct page *pages, uint32_t version)
{
    flood();
    uint32_t before = gauge(PAGES_READ);
    check_all(pages, LOCKED, version);
    /* Our own stack and data may have to come back. */
    at_most(gauge(PAGES_READ) - before, 3, "pages read from swap to use 16 locked ones");
}

static void lock(struct page *pages)
{
    expect_call("mlock", mlock(pages, LOCKED * PAGE_SIZE), 0);
}

static void unlock(struct page *pages, uint32_t count)
{
    uint32_t size = count * PAGE_SIZE;
    expect_call("munlock", system_call(SYS_MUNLOCK, (long)pages, (long)size, 0, 0, 0, 0), 0);
}

static void locked(void)
{
    step("locking pages that are in memory, in swap and untouched");
    struct page *pages = map_pages(LOCKED);
    stamp_all(pages, 11, 1);
    flood();
    check_all(pages, 6, 1);
    lock(pages);
    stamp_all(pages, LOCKED, 1);
    expect_resident(pages, 1);

    step("locked pages move, and lose and regain their rights");
    pages = move(pages, LOCKED, ELSEWHERE);
    protect(pages, LOCKED, PROT_NONE);
    flood();
    uint32_t before = gauge(PAGES_READ);
    protect(pages, LOCKED, READ_WRITE);
    check_all(pages, LOCKED, 1);
    at_most(gauge(PAGES_READ) - before, 3, "pages read from swap to use 16 locked ones");
    expect_resident(pages, 1);

    step("locked pages are shared with a child, and then copied by the parent");
    long child = start_sleeper();
    expect_resident(pages, 1);
    stamp_all(pages, LOCKED, 2);
    expect_resident(pages, 2);
    end_sleeper(child);

    step("a child that shares locked pages ends");
    child = must_fork();
    if (!child)
        exit(munlockall() != 0);
    wait_for(child, 0);
    expect_resident(pages, 2);

    step("a mapping is locked from the start");
    unmap(pages, LOCKED);
    pages = (void *)mmap2(NULL, LOCKED * PAGE_SIZE, READ_WRITE,
                          MAP_PRIVATE | MAP_ANONYMOUS | MAP_LOCKED, -1, 0);
    stamp_all(pages, LOCKED, 3);
    expect_resident(pages, 3);
}

/* Each round leaves pages behind. If they stay locked, the frames run out. */
static void unlocked(void)
{
    step("pages are locked and unlocked, and must be able to leave again");
    for (uint32_t round = 0; round < 6; round++) {
        struct page *pages = written_pages(LOCKED, 1);
        lock(pages);
        unlock(pages, LOCKED);
    }
    step("the stack grows below a locked page, and the new part is not locked");
    uint32_t lowest = KERNEL_BASE - 64 * PAGE_SIZE;
    for (uint32_t round = 0; round < gauge(FRAME_TOTAL); round++, lowest -= 2 * PAGE_SIZE) {
        write_byte_with_stack(lowest, lowest);
        expect_call("mlock", mlock((void *)lowest, PAGE_SIZE), 0);
        write_byte_with_stack(lowest - 1, lowest);
        unlock((void *)lowest, 1);
    }
    step("children keep the pages that were locked in their parent");
    long children[6];
    for (uint32_t i = 0; i < COUNT_OF(children); i++) {
        struct page *pages = written_pages(LOCKED, 1);
        lock(pages);
        children[i] = start_sleeper();
        unmap(pages, LOCKED);
    }
    flood();
    for (uint32_t i = 0; i < COUNT_OF(children); i++)
        end_sleeper(children[i]);
}

/* False if the disk has had nothing of the kind to do for a long time. */
static bool await_delay(void)
{
    for (int turn = 0; turn < 300 && !gauge(DISK_IS_DELAYING); turn++)
        pause_briefly();
    return gauge(DISK_IS_DELAYING);
}

static void work_without_disk(void)
{
    struct page *pages = written_pages(8, 1);
    protect(pages, 8, PROT_READ);
    check_all(pages, 8, 1);
    unmap(pages, 8);
}

static void overlap(void)
{
    struct page *pages = written_pages(8, 1);
    flood();
    long child = must_fork();
    if (!child) {
        work_without_disk();
        for (int turn = 0; turn < 60; turn++)
            pause_briefly(); /* until the parent has all the pages that it needs */
        control(DELAY_A_READ, 0);
        check_all(pages, 8, 1);
        exit(0);
    }
    step("a child waits for a read; the parent maps, touches and unmaps pages in free frames");
    work_without_disk();
    bool delayed = await_delay();
    work_without_disk();
    if (delayed && !gauge(RELEASE_DISK))
        fail("the parent could not go on until the child's read had ended");
    wait_for(child, 0);
}

/* A child that keeps evicting pages, until it is killed. */
static long start_pressure(void)
{
    long child = must_fork();
    if (child)
        return child;
    uint32_t count = 2 * gauge(FRAME_TOTAL);
    struct page *pages = map_pages(count);
    for (uint32_t version = 0;; version++) {
        for (uint32_t i = 0; i < count; i++) {
            check_stamp(pages, i, version);
            stamp(pages, i, version + 1);
        }
    }
}

static struct page *meddle(struct page *pages, uint32_t count, uint32_t how)
{
    long child;
    switch (how) {
    case 0:
        unmap(pages, count);
        pages = written_pages(count, 1);
        break;
    case 1:
        pages = move(pages, count, (uint32_t)pages == ELSEWHERE ? 0x30000000 : ELSEWHERE);
        break;
    case 2:
        protect(pages, count, PROT_READ);
        protect(pages, count, READ_WRITE);
        break;
    case 3:
        child = must_fork();
        if (!child) {
            check_all(pages, count, 1);
            exit(0);
        }
        wait_for(child, 0);
        break;
    default:
        break;
    }
    return pages;
}

/* Stores to the pages that need no fault, while the disk is delayed; and later to the rest. */
static void change_present_first(struct page *pages, uint32_t count, uint32_t version)
{
    uint8_t present[count];
    memset(present, 0, count);
    system_call(SYS_MINCORE, (long)pages, (long)count * 4096, (long)present, 0, 0, 0);
    for (uint32_t i = 0; i < count; i++)
        if (present[i])
            stamp(pages, i, version);
    gauge(RELEASE_DISK);
    for (uint32_t i = 0; i < count; i++)
        if (!present[i])
            stamp(pages, i, version);
}

static void end_of_trouble(struct page *pages, uint32_t count, uint32_t bad_slots)
{
    unmap(pages, count);
    use_all_slots(bad_slots);
    use_all_frames();
}

static void writing(void)
{
    step("pages are changed, unmapped, moved, protected and shared while one is being written");
    uint32_t count = gauge(FRAME_TOTAL) / 2;
    long child = start_pressure();
    struct page *pages = map_pages(count);
    for (uint32_t round = 0; round < 60; round++) {
        stamp_all(pages, count, 1);
        for (uint32_t passed = 1 + roll(2 * count); passed > 0; passed--) {
            control(DELAY_A_WRITE, 0); /* and lets the last one go */
            await_delay();
        }
        pages = meddle(pages, count, roll(2) ? 0 : roll(7));
        change_present_first(pages, count, 2);
        check_all(pages, count, 2);
    }
    end_sleeper(child);
    end_of_trouble(pages, count, 0);
}

/* Often enough for a leak of one slot or one block each time to show. */
static void abandoned(void)
{
    step("pages are unmapped by their only user, while a child is writing one of them to swap");
    uint32_t count = gauge(FRAME_TOTAL) * 2 / 3;
    for (uint32_t round = 0; round < 150; round++) {
        struct page *pages = written_pages(count, 1);
        long child = must_fork();
        if (!child) {
            unmap(pages, count);
            control(DELAY_A_WRITE, 0);
            written_pages(count, 2);
            exit(0);
        }
        await_delay();
        unmap(pages, count);
        gauge(RELEASE_DISK);
        wait_for(child, 0);
    }
    use_all_slots(0);
    use_all_frames();
}

static void reading(void)
{
    step("a child reads a shared page from swap; it is killed, or the parent uses the page too");
    struct page *pages = map_pages(4);
    for (uint32_t round = 0; round < 24; round++) {
        stamp_all(pages, 4, 1);
        flood();
        long child = must_fork();
        if (!child) {
            for (int turn = 0; turn < 20; turn++)
                pause_briefly();
            control(DELAY_A_READ, 0);
            if (round / 12)
                stamp_all(pages, 4, 3);
            check_all(pages, 4, round / 12 ? 3 : 1);
            sleep_until_killed();
        }
        await_delay();
        if (round % 2)
            kill(child, SIGKILL);
        pages = meddle(pages, 4, round / 2 % 6);
        if (round / 2 % 6 == 5)
            stamp_all(pages, 4, 2);
        check_all(pages, 4, round / 2 % 6 == 5 ? 2 : 1);
        gauge(RELEASE_DISK);
        for (int turn = 0; turn < 20; turn++)
            pause_briefly();
        end_sleeper(child);
    }
    end_of_trouble(pages, 4, 0);
}

/* One instruction uses its own page and four more. */
static void straddle(void)
{
    struct page *pages = map_pages(4);
    for (uint32_t round = 1; round <= 6; round++) {
        void *from = (char *)&pages[1] - 2, *to = (char *)&pages[3] - 2;
        memcpy(from, &round, sizeof round);
        sched_yield();
        __asm__ volatile("movsl" : "+S"(from), "+D"(to) : : "memory");
        if (memcmp((char *)&pages[3] - 2, &round, sizeof round) != 0)
            fail("a word that lies across two pages was copied wrongly");
    }
}

static void crowd(void)
{
    step("24 processes, each with an instruction that needs five pages at once");
    long children[24];
    for (uint32_t i = 0; i < COUNT_OF(children); i++) {
        children[i] = must_fork();
        if (!children[i]) {
            straddle();
            exit(0);
        }
    }
    for (uint32_t i = 0; i < COUNT_OF(children); i++)
        wait_for(children[i], 0);
}

/* With its code, data and stack locked, it leaves the pager no page at all to evict. */
static long start_hog(bool locks_itself)
{
    long child = must_fork();
    if (!child) {
        if (locks_itself) {
            expect_call("mlock",
                        mlock((void *)PROGRAM_START, (uint32_t)(&dice + 1) - PROGRAM_START), 0);
            expect_call("mlock", mlock(&child, sizeof child), 0);
        }
        uint32_t count = gauge(FRAME_TOTAL) + gauge(SLOT_TOTAL) + 1;
        written_pages(count, 1);
        fail("%u modified pages found room in fewer frames and slots", count);
    }
    return child;
}

static volatile bool signalled;

static void note_signal(int number, struct signal_info *info, void *context)
{
    (void)number, (void)info, (void)context;
    signalled = true;
}

/* Keeps no stack or data. The one page of code that it then reads can be dropped. */
static _Noreturn void sleep_with_no_pages(void)
{
    uint32_t end = ((uint32_t)(&dice + 1) + PAGE_SIZE - 1) / PAGE_SIZE * PAGE_SIZE;
    expect_call("madvise", madvise((void *)PROGRAM_START, end - PROGRAM_START, MADV_DONTNEED), 0);
    __asm__ volatile("0: int $0x80; mov %0, %%eax; jmp 0b"
                     :
                     : "i"(SYS_PAUSE), "a"(SYS_MUNMAP), "b"(end), "c"(KERNEL_BASE - end));
    __builtin_unreachable();
}

static void full(void)
{
    step("a child fills memory and swap, and it alone must be killed");
    struct page *pages = written_pages(12, 1);
    for (int round = 0; round < 3; round++) {
        wait_for(start_hog(round > 0), SIGKILL);
        check_all(pages, 12, 1);
    }

    step("the largest process sleeps, mostly in swap, while a small one runs out of memory");
    catch_signal(SIGUSR1, note_signal);
    long parent = getpid(), sleeper = must_fork();
    if (!sleeper) {
        written_pages(gauge(SLOT_TOTAL) * 3 / 4, 1);
        kill(parent, SIGUSR1);
        sleep_until_killed();
    }
    long empty = must_fork();
    if (!empty)
        sleep_with_no_pages();
    long bystander = start_sleeper(); /* of equal footprints, the kernel would take this one */
    while (!signalled) {
        if (waitpid(sleeper, NULL, WNOHANG) != 0)
            fail("a child was ended, though its pages would fit in three quarters of swap");
        pause_briefly();
    }
    uint32_t count = gauge(SLOT_TOTAL) / 2 + gauge(FRAME_TOTAL) / 2;
    unmap(written_pages(count, 1), count);
    if (waitpid(empty, NULL, WNOHANG) != 0 || waitpid(bystander, NULL, WNOHANG) != 0)
        fail("a small process was killed, so pager_footprint() did not show which is the largest");
    wait_for(sleeper, SIGKILL);
    end_sleeper(empty);
    end_sleeper(bystander);
    check_all(pages, 12, 1);
    end_of_trouble(pages, 12, 0);
}

static void flaky_reads(void)
{
    step("every read fails twice, and succeeds the third time");
    struct page *pages = written_pages(100, 1);
    control(FAIL_READS, 2);
    check_all(pages, 100, 1);
    stamp_all(pages, 100, 2);
    check_all(pages, 100, 2);
}

enum first_use {
    BY_READING,
    BY_WRITING,
    BY_SYSTEM_CALL,
    BY_LOCKING,
    FIRST_USES,
};

/* The store misses the stamp, so the check shows whether the rest of the page came back. */
static void use_swapped_page(struct page *page, enum first_use use, int file)
{
    if (use == BY_WRITING)
        *(volatile uint32_t *)&page->words[1] = 1;
    else if (use == BY_SYSTEM_CALL)
        pread(file, &page->words[1], 4, 0);
    else if (use == BY_LOCKING)
        mlock(page, PAGE_SIZE);
    check_stamp(page, 0, 1);
}

/* Only the reads of one page fail, so that the child cannot end by SIGBUS for another page. */
static void try_bad_read(bool is_shared, enum first_use use, uint32_t failures)
{
    static const char *const uses[] = {"reads", "writes to", "calls read() into", "locks"};
    dprintf(STDERR, "step: a child %s a %s page in swap, and the disk's reads fail %s\n", uses[use],
            is_shared ? "shared" : "private", failures == FOR_EVER ? "every time" : "twice");
    int file = (int)open("bin/probe", O_RDONLY);
    struct page *page = map_at(ELSEWHERE, 1);
    stamp(page, 0, is_shared ? 1 : 2);
    long child = must_fork();
    if (!child) {
        if (!is_shared)
            stamp(page, 0, 1);
        flood();
        control(FAIL_READS_NEAR, failures == FOR_EVER ? ELSEWHERE : 0);
        control(FAIL_READS, failures);
        use_swapped_page(page, use, file);
        exit(0);
    }
    int signal = ending_of(child);
    if (signal && (signal != SIGBUS || failures != FOR_EVER))
        fail("the child ended by signal %d", signal);
    check_stamp(page, 0, is_shared ? 1 : 2);
    close(file);
}

static void bad_reads(void)
{
    for (enum first_use use = 0; use < FIRST_USES; use++)
        for (uint32_t way = 0; way < 4; way++)
            try_bad_read(way % 2, use, way / 2 ? FOR_EVER : 2);
}

static void dead_reads(void)
{
    step("every read fails for a child, so that child, and no other process, must end by SIGBUS");
    struct page *pages = written_pages(30, 1);
    for (uint32_t round = 0; round < 24; round++) {
        long child = must_fork();
        if (!child) {
            flood();
            control(FAIL_READS, FOR_EVER);
            if (round % 2)
                stamp_all(pages, 30, 1);
            check_all(pages, 30, 1);
            fail("pages came back from swap, though no read succeeded");
        }
        wait_for(child, SIGBUS);
    }
    check_all(pages, 30, 1);
    end_of_trouble(pages, 30, 0);
}

static void bad_slots(void)
{
    step("writes to one slot in eight fail");
    control(FAIL_WRITES, 8);
    uint32_t bad = (gauge(SLOT_TOTAL) + 7) / 8;
    for (int round = 0; round < 3; round++)
        use_all_slots(bad);
    at_most(gauge(DISK_ERRORS), 3 * bad, "writes that went to bad slots");
    use_all_frames();
}

static void going_bad(void)
{
    step("writes start to fail for slots that contain old copies of pages");
    struct page *pages = written_pages(100, 1);
    check_all(pages, 100, 1);
    control(FAIL_WRITES, 3);
    stamp_all(pages, 100, 2);
    check_all(pages, 100, 2);
}

static void bad_shared_writes(void)
{
    step("modified pages leave memory while they are shared, and writes to one slot in three fail");
    struct page *pages = written_pages(24, 1);
    control(FAIL_WRITES, 3);
    long child = must_fork();
    if (child)
        wait_for(child, 0);
    else
        flood();
    check_all(pages, 24, 1);
    if (!child)
        exit(0);
}

static void dead_writes(void)
{
    step("no write succeeds, so a child that outgrows memory is killed; the parent loses nothing");
    struct page *pages = written_pages(12, 1);
    control(FAIL_WRITES, 1);
    int signal = ending_of(start_hog(false));
    if (signal != SIGKILL && signal != SIGBUS)
        fail("the child ended by signal %d", signal);
    check_all(pages, 12, 1);
}

int main(int argc, char **argv)
{
    (void)argc;
    return run_trial(argv,
                     "locked|unlocked|overlap|writing|abandoned|reading|crowd|full|flaky-reads|"
                     "bad-reads|dead-reads|bad-slots|going-bad|bad-shared-writes|dead-writes",
                     (void (*const[])(void)){locked, unlocked, overlap, writing, abandoned, reading,
                                             crowd, full, flaky_reads, bad_reads, dead_reads,
                                             bad_slots, going_bad, bad_shared_writes, dead_writes});
}
