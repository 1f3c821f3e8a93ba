/* Demand paging: one process, whose pages all fit in memory. */
#include "labs/11-project/user/trial.h"

static void lazy(void)
{
    uint32_t before = gauge(FRAMES_MAPPED);
    struct page *pages = map_pages(100), *vast = map_at(0x50000000, 0x40000);
    const volatile char *file = (void *)mmap2(NULL, 100 * PAGE_SIZE, PROT_READ, MAP_PRIVATE,
                                              (int)open("bin/torture", O_RDONLY), 0);
    at_most(gauge(FRAMES_MAPPED), before + 4, "frames in use before any new page was touched");
    stamp(pages, roll(100), 1);
    (void)file[0];
    for (uint32_t i = 0; i < 4; i++)
        stamp(vast, i * 0x10000 + roll(0x10000), 1);
    at_most(gauge(FRAMES_MAPPED), before + 4 + 6 * 4, "frames in use after 6 more were touched");
}

static void footprint(void)
{
    uint32_t count = 300 + roll(100);
    map_at(0x50000000, 0x40000);
    expect_footprint(0, "after 1 GiB was mapped and not touched");
    struct page *pages = written_pages(count, 1);
    expect_footprint(count, "after new pages were written");
    stamp_all(pages, count, 2);
    protect(pages, count, PROT_NONE);
    expect_footprint(count, "after the pages lost all rights");
    pages = move(pages, count, ELSEWHERE);
    expect_footprint(count, "after the pages moved");
    protect(pages, count, READ_WRITE);
    check_all(pages, count, 2);
    expect_footprint(count, "after the pages were used again");
    expect_call("madvise", madvise(pages, 100 * PAGE_SIZE, MADV_DONTNEED), 0);
    expect_footprint(count - 100, "after 100 pages were discarded");
    unmap(pages, count);
    expect_footprint(0, "after the pages were unmapped");
    use_all_frames();
}

static void compare_with_file(const struct page *mapped, int file, uint32_t page)
{
    static struct page wanted;
    memset(&wanted, 0, sizeof wanted);
    pread(file, &wanted, PAGE_SIZE, page * PAGE_SIZE);
    if (memcmp(&mapped[page], &wanted, PAGE_SIZE) != 0)
        fail("page %u of a mapped file does not contain the file's bytes, with zeroes after the "
             "file's end",
             page);
}

/* A page's number, or its offset in an area, may need more than 8 or 16 bits. */
static void far_apart(void)
{
    step("pages whose numbers differ in only one bit");
    struct page *pages = map_at(0x80000000, 0x30000);
    for (uint32_t page = 1; page < 0x30000; page *= 2)
        stamp(pages, page, 1);
    stamp(pages, 0, 1);
    protect(pages, 0x30000, PROT_READ);
    expect_refusal(write_byte, &pages[0x20000], "a write near the end of a long read-only range");
    pages = move(pages, 0x30000, 0x40000000);
    for (uint32_t page = 1; page < 0x30000; page *= 2)
        check_stamp(pages, page, 1);
    check_stamp(pages, 0, 1);
    unmap(pages, 0x30000);
    check_stamp(map_at(0x40000000, 0x30000), 0x20000, 0);
    unmap(pages, 0x30000);

    step("a long mapping of a file");
    int file = (int)open("bin/torture", O_RDONLY);
    const struct page *mapped =
        (void *)mmap2(NULL, 0x10001 * PAGE_SIZE, PROT_READ, MAP_PRIVATE, file, 0);
    for (uint32_t page = 0; page < 24; page++)
        compare_with_file(mapped, file, page);
    for (uint32_t page = 32; page <= 0x10000; page *= 2)
        compare_with_file(mapped, file, page);
}

static uint32_t stack_pointer;

static void write_from_stack_pointer(uint32_t address)
{
    write_byte_with_stack(address, stack_pointer);
}

static void expect_growth(uint32_t address, uint32_t below, bool grows)
{
    stack_pointer = address + below;
    if (is_stopped_by(SIGSEGV, write_from_stack_pointer, address) == grows)
        fail("a write to 0x%08x, %u bytes below the stack pointer, %s", address, below,
             grows ? "did not grow the stack" : "grew the stack");
}

static void stack_edge(void)
{
    uint32_t page = KERNEL_BASE - (20 + roll(100)) * PAGE_SIZE;
    expect_growth(page - 1, 256, true);
    expect_growth(page - 20 * PAGE_SIZE - 1, 257, false);
    expect_growth(page - 40 * PAGE_SIZE + 4000, 8, true);
    expect_growth(STACK_LIMIT, 0, true);
    stack_pointer = STACK_LIMIT + 16 * PAGE_SIZE;
    expect_refusal(write_from_stack_pointer, (void *)(STACK_LIMIT - 1), "a write below the limit");
}

/* These two must end by SIGSEGV, since there is no room for a handler's frame either. */
static void stack_limit(void)
{
    expect_growth(STACK_LIMIT - 1, 1, false);
}

static void stack_blocked(void)
{
    step("another area lies between the stack pointer and the stack");
    expect_growth((uint32_t)map_at(STACK_LIMIT + (20 + roll(100)) * PAGE_SIZE, 1) - 1, 1, false);
}

/* The array takes the stack pointer out of the top page. */
static void above_stack(void)
{
    step("a read of the stack's top page after munmap, so that no area lies above the address");
    volatile char lower[3 * PAGE_SIZE];
    lower[0] = 1;
    unmap((struct page *)KERNEL_BASE - 1, 1);
    read_byte(KERNEL_BASE - 1);
    exit(lower[0]);
}

/* Either the pager tries again, or this process is killed. An odd seed writes, and an even reads.
 */
static void stack_refused(void)
{
    step("area_grow_stack() fails once, for lack of memory");
    uint32_t address = KERNEL_BASE - 100 * PAGE_SIZE;
    control(FAIL_STACK_GROWTH, 1);
    if (dice.state % 2)
        write_byte_with_stack(address, address);
    else
        __asm__ volatile("xchg %0, %%esp; cmpb $0, (%%esp); xchg %0, %%esp"
                         :
                         : "a"(address)
                         : "cc");
    gauge(FRAMES_MAPPED); /* the kernel checks the page tables */
}

/* Each change comes just after an access, which has put the old rights in the TLB. */
static void rights(void)
{
    struct page *pages = written_pages(4, 1);
    int file = (int)open("bin/probe", O_RDONLY);
    protect(pages + 1, 2, PROT_READ);
    expect_refusal(write_byte, pages + 1, "a write to a page that had become read-only");
    expect_refusal(write_byte, pages + 2, "a write to a page that had become read-only");
    expect_call("read() into a read-only page", read(file, pages + 1, 4), -EFAULT);
    check_all(pages, 4, 1);
    expect_refusal(write_byte, pages + 1, "a write to a read-only page, after a read");

    protect(pages + 1, 2, PROT_NONE);
    expect_refusal(read_byte, pages + 2, "a read of a page that had lost all rights");
    expect_call("write() from a page without rights", write(STDOUT, pages + 1, 4), -EFAULT);
    protect(pages, 4, READ_WRITE);
    check_all(pages, 4, 1);
    stamp_all(pages, 4, 2);

    expect_refusal(read_byte, (void *)4, "a read through a null pointer");
    expect_refusal(write_byte, (void *)rights, "a write to the program's code");
}

static void forget(void)
{
    step("munmap");
    struct page *pages = map_at(ELSEWHERE - 4 * PAGE_SIZE, 8); /* across two page tables */
    stamp_all(pages, 8, 1);
    unmap(pages + 3, 2);
    expect_refusal(read_byte, pages + 3, "a read of a page that had been unmapped");
    expect_refusal(read_byte, pages + 4, "a read of a page that had been unmapped");
    check_stamp(pages, 2, 1);
    check_stamp(pages, 5, 1);

    step("madvise, and mmap over old pages");
    expect_call("madvise", madvise(pages + 5, PAGE_SIZE, MADV_DONTNEED), 0);
    check_stamp(pages, 5, 0);
    check_stamp(pages, 6, 1);
    check_all(map_at((uint32_t)pages, 8), 8, 0);

    step("mremap");
    stamp_all(pages, 7, 2);
    struct page *moved = move(pages, 8, 0x30000000 - roll(8) * PAGE_SIZE);
    expect_refusal(read_byte, pages, "a read of the place from which a page had moved");
    check_all(moved, 7, 2);
    check_stamp(moved, 7, 0);
    stamp_all(map_at((uint32_t)pages, 8), 8, 3);
    check_all(moved, 7, 2);

    step("ranges that begin in the middle of 4 MiB with no page table, and end in the next");
    uint32_t gap = 1 + roll(1023);
    pages = map_at(0x60000000 - gap * PAGE_SIZE, gap + 1);
    stamp(pages, gap, 1);
    protect(pages, gap + 1, PROT_READ);
    expect_refusal(write_byte, pages + gap, "a write to a page that had become read-only");
    moved = move(pages, gap + 1, 0x70000000 - gap * PAGE_SIZE);
    check_stamp(moved, gap, 1);
    unmap(moved, gap + 1);
    expect_refusal(read_byte, moved + gap, "a read of a page that had been unmapped");

    step("a range over six page tables, with only one page in use");
    for (uint32_t i = 0; i < 6; i++) {
        pages = map_at(0x50000000, 6 * 1024);
        stamp(pages, i * 1024, 1);
        unmap(pages, 6 * 1024);
        expect_refusal(read_byte, &pages[i * 1024], "a read of a page that had been unmapped");
    }

    step("a write to a private mapping of a file");
    char *file = (void *)mmap2(NULL, PAGE_SIZE, READ_WRITE, MAP_PRIVATE,
                               (int)open("bin/probe", O_RDONLY), 0);
    *(volatile char *)&file[1] = 'x';
    expect_call("madvise", madvise(file, PAGE_SIZE, MADV_DONTNEED), 0);
    if (memcmp(file, "\177ELF", 4) != 0)
        fail("a page of a file did not start afresh after madvise");
}

static void reuse(void)
{
    step("mapping, using and freeing 10 pages, 200 times over");
    uintptr_t heap = (uintptr_t)brk(0);
    for (uint32_t round = 0; round < 200; round++) {
        struct page *pages = map_at(ELSEWHERE + roll(20) * 0x3ff000, 10);
        check_all(pages, 5, 0);
        stamp_all(pages, 10, 1);
        if (round % 4 == 0)
            pages = move(pages, 10, 0x30000000);
        if (round % 3 == 0)
            expect_call("madvise", madvise(pages, 10 * PAGE_SIZE, MADV_DONTNEED), 0);
        if (round % 5 == 0)
            protect(pages, 10, PROT_NONE);
        unmap(pages, 10);
        brk(heap + PAGE_SIZE);
        write_byte(heap);
        brk(heap);
    }
    use_all_frames();
}

/* The seed says which request is refused. Either the pager does without, or we are killed. */
static void refused(void)
{
    struct page *pages = map_at(ELSEWHERE, 0x10000);
    step("faults in new page tables, with one request for kernel memory refused");
    control(FAIL_ALLOCATION, (uint32_t)dice.state);
    for (uint32_t i = 0; i < 8; i++)
        stamp(pages, i * 1024, 1);
    for (uint32_t i = 0; i < 8; i++)
        check_stamp(pages, i * 1024, 1);
}

int main(int argc, char **argv)
{
    (void)argc;
    return run_trial(argv,
                     "lazy|footprint|far-apart|stack-edge|stack-limit|stack-blocked|stack-refused|"
                     "above-stack|rights|forget|reuse|refused",
                     (void (*const[])(void)){lazy, footprint, far_apart, stack_edge, stack_limit,
                                             stack_blocked, stack_refused, above_stack, rights,
                                             forget, reuse, refused});
}
