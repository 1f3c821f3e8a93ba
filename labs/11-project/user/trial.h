/* What the milestones' programs share. Each runs one trial, by name, and a seed varies it. */
#pragma once

#include "labs/11-project/controls.h"
#include "user/lib/workload.h"

#define SYS_PAUSE   29
#define SYS_MUNLOCK 151
#define SYS_PRCTL   172
#define SIGKILL     9
#define READ_WRITE  (PROT_READ | PROT_WRITE)
#define ELSEWHERE   0x20000000
#define STACK_LIMIT 0xbf800000
#define KERNEL_BASE 0xc0000000

/* Frames and slots that a trial leaves to the program's own code, data and stack, and to spare. */
#define SPARE_FRAMES 16
#define SPARE_SLOTS  20
#define OWN_PAGES    32 /* at most, in a footprint */

static struct random dice;
static void *way_back[5];
static volatile int cause_of_signal;

static inline uint32_t roll(uint32_t limit)
{
    return random_below(&dice, limit);
}

static inline uint32_t control(enum control which, uint32_t value)
{
    long result = system_call(SYS_PRCTL, CONTROL_OPTION, which, (long)value, 0, 0, 0);
    if (result < 0)
        fail("this program runs only on the project's kernel");
    return (uint32_t)result;
}

static inline uint32_t gauge(enum control which)
{
    return control(which, 0);
}

/* The log tells how far a trial had come. */
static inline void step(const char *text)
{
    dprintf(STDERR, "step: %s\n", text);
}

static inline void at_most(uint32_t found, uint32_t most, const char *what)
{
    if (found > most)
        fail("%s: %u, and at most %u are allowed", what, found, most);
}

static inline void expect_footprint(uint32_t pages, const char *when)
{
    uint32_t found = gauge(FOOTPRINT);
    if (found < pages || found > pages + OWN_PAGES)
        fail("pager_footprint() returned %u %s. It should count %u pages, and up to %u more for "
             "the program itself",
             found, when, pages, OWN_PAGES);
}

static inline void expect_call(const char *name, long result, long wanted)
{
    if (result != wanted)
        fail("%s returned %ld, and not %ld", name, result, wanted);
}

static inline struct page *map_at(uint32_t address, uint32_t count)
{
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED;
    expect_call("mmap", mmap2((void *)address, count * PAGE_SIZE, READ_WRITE, flags, -1, 0),
                (long)address);
    return (struct page *)address;
}

static inline void unmap(struct page *pages, uint32_t count)
{
    expect_call("munmap", munmap(pages, count * PAGE_SIZE), 0);
}

static inline void protect(struct page *pages, uint32_t count, int rights)
{
    expect_call("mprotect", mprotect(pages, count * PAGE_SIZE, rights), 0);
}

static inline long try_move(struct page *pages, uint32_t count, uint32_t target)
{
    return mremap(pages, count * PAGE_SIZE, count * PAGE_SIZE, MREMAP_MAYMOVE | MREMAP_FIXED,
                  (void *)target);
}

static inline struct page *move(struct page *pages, uint32_t count, uint32_t target)
{
    expect_call("mremap", try_move(pages, count, target), (long)target);
    return (struct page *)target;
}

static inline void stamp_all(struct page *pages, uint32_t count, uint32_t version)
{
    for (uint32_t i = 0; i < count; i++)
        stamp(pages, i, version);
}

static inline void check_all(const struct page *pages, uint32_t count, uint32_t version)
{
    for (uint32_t i = 0; i < count; i++)
        check_stamp(pages, i, version);
}

static inline struct page *written_pages(uint32_t count, uint32_t version)
{
    struct page *pages = map_pages(count);
    stamp_all(pages, count, version);
    return pages;
}

/* Uses three times as many pages as there are frames, so that all others leave memory. */
static inline void flood(void)
{
    uint32_t count = 3 * gauge(FRAME_TOTAL);
    unmap(written_pages(count, 9), count);
}

/* If frames have been lost, these pages no longer fit. */
static inline void use_all_frames(void)
{
    step("using nearly all the frames at once, which fails if any have leaked");
    uint32_t count = gauge(FRAME_TOTAL) - SPARE_FRAMES;
    struct page *pages = written_pages(count, 7);
    check_all(pages, count, 7);
    uint32_t before = gauge(PAGES_READ);
    for (int pass = 0; pass < 3; pass++)
        check_all(pages, count, 7);
    at_most(gauge(PAGES_READ) - before, 4, "pages read from swap, though all should fit in memory");
    unmap(pages, count);
}

/* Likewise for slots. A page may keep its slot while it is in a frame, so frames do not count. */
static inline void use_all_slots(uint32_t bad)
{
    step("using nearly all of swap at once, which fails if slots have leaked");
    uint32_t count = gauge(SLOT_TOTAL) - bad - SPARE_SLOTS;
    struct page *pages = written_pages(count, 7);
    check_all(pages, count, 7);
    stamp_all(pages, count, 8);
    check_all(pages, count, 8);
    unmap(pages, count);
}

static inline long must_fork(void)
{
    long child = fork();
    if (child < 0)
        fail("fork returned %ld", child);
    return child;
}

/* The signal that ended the child, or 0. A child that has failed has said why. */
static inline int ending_of(long child)
{
    int status = 0;
    expect_call("waitpid", waitpid(child, &status, 0), child);
    if (status >> 8)
        exit(1);
    return status;
}

static inline void wait_for(long child, int signal)
{
    int found = ending_of(child);
    if (found != signal)
        fail("a child ended by signal %d, and not %d (0 is a normal exit)", found, signal);
}

static inline _Noreturn void sleep_until_killed(void)
{
    for (;;)
        system_call(SYS_PAUSE, 0, 0, 0, 0, 0, 0);
}

static inline long start_sleeper(void)
{
    long child = must_fork();
    if (!child)
        sleep_until_killed();
    return child;
}

static inline void end_sleeper(long child)
{
    kill(child, SIGKILL);
    wait_for(child, SIGKILL);
}

static void jump_back(int number, struct signal_info *info, void *context)
{
    (void)number, (void)context;
    cause_of_signal = info->cause;
    __builtin_longjmp(way_back, 1);
}

/* Whether the signal cut the action short. */
__attribute__((noinline, unused)) static bool is_stopped_by(int signal, void (*action)(uint32_t),
                                                            uint32_t address)
{
    volatile bool stopped = true;
    catch_signal(signal, jump_back);
    if (!__builtin_setjmp(way_back)) {
        action(address);
        stopped = false;
    }
    catch_signal(signal, NULL);
    return stopped;
}

static inline void read_byte(uint32_t address)
{
    (void)*(volatile char *)address;
}

static inline void write_byte(uint32_t address)
{
    *(volatile char *)address = 1;
}

static inline void write_byte_with_stack(uint32_t address, uint32_t stack_pointer)
{
    __asm__ volatile("xchg %0, %%esp; movb $1, (%1); xchg %0, %%esp"
                     :
                     : "a"(stack_pointer), "d"(address)
                     : "memory");
}

static inline void expect_refusal(void (*action)(uint32_t), const void *address, const char *what)
{
    if (!is_stopped_by(SIGSEGV, action, (uint32_t)address))
        fail("%s was allowed, at 0x%08x", what, (unsigned)address);
}

static inline int run_trial(char **argv, const char *names, void (*const trials[])(void))
{
    struct parameter given[] = {
        {"TRIAL", "what to try", .choices = names},
        {"SEED", "varies it", 1, 0, UINT32_MAX},
    };
    read_arguments(argv, "Tries one thing that the project asks for.", given, COUNT_OF(given));
    control(END_ALL_WITH_ME, 0);
    dice.state = given[1].value;
    trials[given[0].value]();
    printf("%s: ok\n", argv[0]);
    return 0;
}
