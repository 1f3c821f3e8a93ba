/* Swapping: one process, with more pages than there are frames. */
#include "labs/11-project/user/trial.h"

#define SYS_GETRANDOM 355

static void clean(void)
{
    uint32_t count = 150 + roll(20);
    struct page *pages = written_pages(count, 1);
    check_all(pages, count, 1);
    at_most(gauge(PAGES_WRITTEN), count + 20, "pages written to swap, with each changed once");
    if (gauge(PAGES_WRITTEN) < count - gauge(FRAME_TOTAL))
        fail("only %u pages reached the disk, so the others are kept somewhere else than in "
             "frames and slots",
             gauge(PAGES_WRITTEN));

    uint32_t written = gauge(PAGES_WRITTEN), read = gauge(PAGES_READ);
    for (int pass = 0; pass < 3; pass++)
        check_all(pages, count, 1);
    at_most(gauge(PAGES_WRITTEN) - written, 60, "pages written to swap in 3 passes that only read");
    at_most(gauge(PAGES_READ) - read, 3 * count + 60, "pages read from swap in 3 passes");

    step("changing pages that have a copy in swap");
    for (uint32_t i = 0; i < count; i++) {
        check_stamp(pages, i, 1);
        stamp(pages, i, 2);
    }
    check_all(pages, count, 2);
}

/* There is no disk. */
static void unwritten(void)
{
    step("reading zeroes and files, which need no slot, beside pages that have nowhere to go");
    int file = (int)open("bin/torture", O_RDONLY);
    struct page *own = written_pages(8, 1), *zeroes = map_pages(200);
    for (int pass = 0; pass < 2; pass++) {
        check_all(zeroes, 200, 0);
        for (uint32_t i = 0; i < 100; i++) {
            const char *bytes = (void *)mmap2(NULL, PAGE_SIZE, READ_WRITE, MAP_PRIVATE, file, 0);
            if (memcmp(bytes, "\177ELF", 4) != 0)
                fail("a mapped file starts with the wrong bytes");
        }
    }
    check_all(own, 8, 1);
}

/* The hot pages fit in half of the frames. They change once, and the rest are used in turn. */
static void hot(void)
{
    enum {
        COLD = 200,
        STEPS = 1000,
    };
    uint32_t count = gauge(FRAME_TOTAL) / 2, first = roll(COLD);
    struct page *sets[] = {written_pages(count, 1), written_pages(count, 1)};
    struct page *cold = written_pages(COLD, 1);
    uint32_t before = gauge(PAGES_READ);
    for (uint32_t i = 0; i < STEPS; i++) {
        check_all(sets[i >= STEPS / 2], count, 1);
        check_stamp(cold, (first + i) % COLD, 1);
    }
    at_most(gauge(PAGES_READ) - before, 1500,
            "pages read from swap for 1000 cold pages, with the same hot ones used between");
}

static void slots(void)
{
    step("filling and freeing 60 pages, 60 times over");
    for (uint32_t round = 0; round < 60; round++) {
        struct page *pages = written_pages(60, 1);
        check_all(pages, roll(30), 1); /* some come back, and keep or lose their slots */
        stamp_all(pages, roll(15), 2);
        if (round % 4 == 0)
            pages = move(pages, 60, ELSEWHERE);
        if (round % 3 == 0)
            expect_call("madvise", madvise(pages, 60 * PAGE_SIZE, MADV_DONTNEED), 0);
        unmap(pages, 60);
    }
    use_all_slots(0);
    use_all_frames();
}

/* There is no disk, so only the pages of zeroes can leave. They are in the frames that were taken
 * first and last, and the pager must find both groups. */
static void many_frames(void)
{
    step("writing to nearly all the frames, and then reading zeroes in the others");
    uint32_t count = gauge(FRAME_TOTAL) - 48;
    struct page *zeroes = map_pages(64), *pages = map_pages(count);
    check_all(zeroes, 16, 0);
    for (uint32_t i = 0; i < count; i++)
        pages[i].words[0] = i + 1;
    check_all(zeroes, 64, 0);
    step("writing to more pages, which need the frames of those zeroes");
    check_all(written_pages(48 - SPARE_FRAMES, 1), 48 - SPARE_FRAMES, 1);
    unmap(zeroes, 64);
    expect_footprint(count + 48 - SPARE_FRAMES, "with nearly all the frames in use");
    for (uint32_t i = 0; i < count; i++)
        if (pages[i].words[0] != i + 1)
            fail("page %u holds 0x%08x, and not 0x%08x", i, pages[i].words[0], i + 1);

    /* A system call writes the pages, so that no page of code is needed meanwhile. */
    step("running out of memory on purpose");
    system_call(SYS_GETRANDOM, (long)map_pages(200), 200 * PAGE_SIZE, 0, 0, 0, 0);
    fail("more modified pages were in memory than there are frames");
}

/* To save time, it reads back only the pages that went to swap first and last. */
static void many_slots(void)
{
    step("writing to nearly all the slots");
    const uint32_t count = gauge(SLOT_TOTAL) - SPARE_SLOTS, sample = 600;
    struct page *pages = written_pages(count, 1);
    expect_footprint(count, "with most of the pages in swap");
    for (uint32_t version = 1; version <= 2; version++) {
        for (uint32_t i = 0; i < count; i = i + 1 == sample ? MAX(sample, count - sample) : i + 1) {
            check_stamp(pages, i, version);
            if (version == 1)
                stamp(pages, i, 2);
        }
    }
    unmap(pages, count);
    expect_footprint(0, "after pages in swap were unmapped");
    check_all(written_pages(sample, 3), sample, 3);
}

/* Each call meets pages that are in swap, and pages that are modified and still in memory. */
static void calls(void)
{
    uint32_t count = gauge(FRAME_TOTAL) + 20 + roll(20);
    struct page *pages = written_pages(count, 1);
    step("mprotect");
    protect(pages, count, PROT_NONE);
    flood();
    expect_refusal(read_byte, pages, "a read of a swapped page without rights");
    protect(pages, count, PROT_READ);
    check_all(pages, count, 1);
    expect_refusal(write_byte, pages + count - 1, "a write to a read-only page back from swap");
    protect(pages, count, READ_WRITE);

    step("mremap");
    stamp_all(pages, count, 2);
    pages = move(pages, count, ELSEWHERE);
    flood();
    check_all(pages, count, 2);

    step("read() into pages that have a copy in swap");
    int file = (int)open("bin/probe", O_RDONLY);
    for (uint32_t i = 0; i < count; i++)
        expect_call("pread", pread(file, &pages[i].words[1], 4, 0), 4);
    flood();
    check_all(pages, count, 2);
    for (uint32_t i = 0; i < count; i++)
        if (memcmp(&pages[i].words[1], "\177ELF", 4) != 0)
            fail("page %u has lost what read() put there", i);

    step("madvise");
    expect_call("madvise", madvise(pages, count * PAGE_SIZE, MADV_DONTNEED), 0);
    check_all(pages, count, 0);
}

int main(int argc, char **argv)
{
    (void)argc;
    return run_trial(
        argv, "clean|unwritten|hot|slots|many-frames|many-slots|calls",
        (void (*const[])(void)){clean, unwritten, hot, slots, many_frames, many_slots, calls});
}
