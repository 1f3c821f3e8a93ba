/* Small experiments for the labs' grader. Each tests one thing that a memory manager must get
 * right, and the seed varies the details. In some of them, the kernel is supposed to kill the
 * program. */
#include "user/lib/workload.h"

#define READ_WRITE (PROT_READ | PROT_WRITE)

static struct random dice;

static struct page *map_at(uint32_t address, uint32_t pages)
{
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED;
    if (is_error(mmap2((void *)address, pages * PAGE_SIZE, READ_WRITE, flags, -1, 0)))
        fail("cannot map 0x%08x", address);
    return (struct page *)address;
}

static void stamp_all(struct page *pages, uint32_t count, uint32_t version)
{
    for (uint32_t i = 0; i < count; i++)
        stamp(pages, i, version);
}

static void check_all(const struct page *pages, uint32_t count, uint32_t version)
{
    for (uint32_t i = 0; i < count; i++)
        check_stamp(pages, i, version);
}

/* Uses page tables all over the address space. In each it touches the first entry, the last entry
 * and one other. */
static void spread(void)
{
    struct page *pages = map_at(0x10000000, 0xa0000);
    uint32_t numbers[30];
    for (uint32_t i = 0; i < COUNT_OF(numbers); i += 3) {
        numbers[i] = (i * 21 + random_below(&dice, 60)) * 1024;
        numbers[i + 1] = numbers[i] + 1023;
        numbers[i + 2] = numbers[i] + 1 + random_below(&dice, 1022);
    }
    for (uint32_t i = 0; i < COUNT_OF(numbers); i++)
        stamp(pages, numbers[i], 1);
    for (uint32_t i = 0; i < COUNT_OF(numbers); i++)
        check_stamp(pages, numbers[i], 1);
}

/* Asks about addresses that have no page table. */
static void holes(void)
{
    struct page *pages = map_at(0x10000000, 0xa0000);
    uint32_t touched = random_below(&dice, 640);
    stamp(pages, touched * 1024, 1);
    for (uint32_t table = 0; table < 640; table++) {
        uint8_t resident = 2;
        system_call(SYS_MINCORE, (long)&pages[table * 1024], PAGE_SIZE, (long)&resident, 0, 0, 0);
        if (resident != (table == touched))
            fail("mincore says %u of 0x%08x", resident, (unsigned)&pages[table * 1024]);
    }
}

/* Needs more page tables than a small machine has room for. */
static void tables(void)
{
    struct page *pages = map_at(0x10000000, 0xa0000);
    for (uint32_t table = 0; table < 640; table++)
        check_stamp(pages, table * 1024, 0);
}

/* Fills the frames with data, so that no frame holds zeroes by chance. */
static void fill_frames_with_data(void)
{
    struct page *pages = map_pages(24);
    memset(pages, (int)(1 + random_below(&dice, 255)), 24 * PAGE_SIZE);
    munmap(pages, 24 * PAGE_SIZE);
}

static void check_zeroes(const volatile uint32_t *words, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (words[i])
            fail("0x%08x should start as zero, but holds 0x%08x", (unsigned)&words[i], words[i]);
}

static void zero(void)
{
    fill_frames_with_data();
    check_zeroes(map_pages(8), 8 * WORDS_PER_PAGE);
}

/* Pages that lie wholly in the file, and one in which the file ends. */
static void data(void)
{
    static const volatile uint32_t numbers[3000] = {[0] = 1, [1234] = 1235, [2999] = 3000};
    fill_frames_with_data();
    for (uint32_t i = 0; i < COUNT_OF(numbers); i++)
        if (numbers[i] != (i == 0 || i == 1234 || i == 2999 ? i + 1 : 0))
            fail("word %u of the program's data is 0x%08x", i, numbers[i]);

    int file = (int)open("bin/probe", O_RDONLY);
    const volatile uint8_t *mapped = (void *)mmap2(NULL, 1 << 20, PROT_READ, MAP_PRIVATE, file, 0);
    static uint8_t bytes[PAGE_SIZE];
    for (long at = 0, size = PAGE_SIZE; size == PAGE_SIZE; at += size) {
        size = read(file, bytes, PAGE_SIZE);
        for (long i = 0; i < (long)PAGE_SIZE; i++)
            if (mapped[at + i] != (i < size ? bytes[i] : 0))
                fail("byte %ld of a mapped file is wrong, %s its end", at + i,
                     i < size ? "before" : "past");
    }
}

/* Grows the stack in three ways: by a large object, inside a system call, and by pusha at the edge
 * of a page. */
static void stack(void)
{
    uint32_t size = (20 + random_below(&dice, 200)) * PAGE_SIZE;
    volatile char object[size];
    if (read((int)open("bin/probe", O_RDONLY), (char *)object + size / 2, 4) != 4)
        fail("read() could not grow the stack");
    object[0] = object[size / 2 + 1];
    __asm__ volatile(
        "mov %%esp, %%eax; and $-4096, %%esp; sub $8192, %%esp; pusha; mov %%eax, %%esp"
        :
        :
        : "eax", "memory");
}

static void write_to(uint32_t address)
{
    printf("probe: a write that must be refused\n");
    *(volatile char *)address = 1;
}

static void below_stack(void)
{
    write_to((uint32_t)__builtin_frame_address(0) - (8 + random_below(&dice, 99)) * PAGE_SIZE);
}

static void below_heap(void)
{
    struct page *pages = map_pages(2);
    munmap(pages, PAGE_SIZE);
    /* The stack pointer is even lower than the address. So the kernel can refuse this write only by
     * seeing that the region above it is not a stack. */
    printf("probe: a write that must be refused\n");
    __asm__ volatile("mov %0, %%esp; movb $1, 8(%0); ud2" : : "r"(pages) : "memory");
}

static void code(void)
{
    write_to((uint32_t)code);
}

static void no_access(void)
{
    struct page *pages = map_pages(1);
    mprotect(pages, PAGE_SIZE, PROT_NONE);
    printf("probe: a read that must be refused\n");
    check_stamp(pages, 0, 0);
}

static void overflow(void)
{
    volatile char object[(8 << 20) + PAGE_SIZE];
    write_to((uint32_t)object);
}

static void wait_for(long child)
{
    int status = 1;
    if (waitpid(child, &status, 0) != child || status != 0)
        fail("the child failed, with status 0x%x", status);
}

/* If `writes` is set, parent and child both write each page. Neither may see the other's writes. */
static void share(uint32_t count, bool writes)
{
    struct page *pages = map_pages(count);
    stamp_all(pages, count, 1);
    long child = fork();
    for (uint32_t i = 0; i < count; i++) {
        check_stamp(pages, i, 1);
        if (writes)
            stamp(pages, i, child ? 2 : 3);
    }
    if (child)
        wait_for(child);
    check_all(pages, count, !writes ? 1 : child ? 2 : 3);
    if (!child)
        exit(0);
}

static void fork_read(void)
{
    share(20 + random_below(&dice, 20), false);
}

static void fork_write(void)
{
    share(20 + random_below(&dice, 20), true);
}

/* The parent writes right after fork, when its TLB may still hold writable entries. */
static void fork_fast(void)
{
    struct page *pages = map_pages(1);
    for (int round = 0; round < 10; round++) {
        stamp(pages, 0, 1);
        long child; /* avoid fork(): the parent's next call would overwrite its return address */
        __asm__ volatile("int $0x80" : "=a"(child) : "a"(SYS_FORK) : "memory");
        if (!child) {
            check_stamp(pages, 0, 1);
            exit(0);
        }
        stamp(pages, 0, 2);
        wait_for(child);
    }
}

/* Moving shared pages copies them, though nobody writes. The copies must survive eviction. */
static void fork_move(void)
{
    struct page *pages = map_pages(4);
    stamp_all(pages, 4, 1);
    long child = fork();
    if (child) {
        wait_for(child);
        return;
    }
    pages = (void *)mremap(pages, 4 * PAGE_SIZE, 4 * PAGE_SIZE, MREMAP_MAYMOVE | MREMAP_FIXED,
                           (void *)0x20000000);
    stamp_all(map_pages(40), 40, 1);
    check_all(pages, 4, 1);
    exit(0);
}

int main(int argc, char **argv)
{
    (void)argc;
    static void (*const probes[])(void) = {spread,   holes,       tables,     zero,      data,
                                           stack,    below_stack, below_heap, code,      no_access,
                                           overflow, fork_read,   fork_write, fork_fast, fork_move};
    struct parameter given[] = {
        {"PROBE", "what to try",
         .choices = "spread|holes|tables|zero|data|stack|below-stack|below-heap|code|no-access|"
                    "overflow|fork-read|fork-write|fork-fast|fork-move"},
        {"SEED", "varies it", 1, 0, UINT32_MAX},
    };
    read_arguments(argv, "Tries one thing that the labs ask for.", given, COUNT_OF(given));
    dice.state = given[1].value;
    printf("probe: started\n");
    probes[given[0].value]();
    printf("probe: ok\n");
    return 0;
}
