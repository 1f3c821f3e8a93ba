/* Random reads, writes and changes of mappings. Each also updates the model. */
#include "user/torture/operations.h"

#define DOTS 0x2e2e2e2e

struct random dice;
int own_file;

static bool locking;
static const struct pattern zeroes;

uint32_t roll(uint32_t limit)
{
    return random_below(&dice, limit);
}

struct pattern any_pattern(void)
{
    uint32_t start = random_next(&dice);
    return roll(5) ? (struct pattern){start, random_next(&dice)} : zeroes;
}

static int any_protection(void)
{
    return roll(5) ? READ_WRITE : roll(3) ? PROT_READ : PROT_NONE;
}

/* Half of the time the page is a recent one, so that hits are tested as well as faults. */
static uint32_t any_page(void)
{
    static uint32_t recent[4];
    uint32_t *page = &recent[roll(COUNT_OF(recent))];
    if (roll(2))
        *page = roll(MODEL_PAGES);
    return *page;
}

struct span any_span(uint32_t longest, uint32_t limit)
{
    uint32_t first = roll(limit), end = first + 1 + roll(longest);
    return (struct span){first, MIN(end, limit)};
}

/* Mapped pages of the arena, perhaps none. */
static struct span mapped_span(bool of_one_mapping)
{
    struct span most = any_span(12, ARENA_PAGES), span = {most.first, most.first};
    while (span.end < most.end && model[span.end].mapped &&
           (!of_one_mapping || span.end == span.first || model[span.end].joined))
        span.end++;
    return span;
}

size_t size_of(struct span span)
{
    return (span.end - span.first) * PAGE_SIZE;
}

static void cut_at(struct span span)
{
    model[span.first].joined = model[span.end].joined = false;
}

static void forget(struct span span)
{
    cut_at(span);
    for (uint32_t page = span.first; page < span.end; page++)
        model[page].mapped = false;
}

void expect_result(const char *call, long result, long wanted)
{
    expect(result == wanted, "%s returned %ld, and not %ld", call, result, wanted);
}

int make_file(uint32_t pages)
{
    char name[32];
    format(name, sizeof name, "/tmp/torture-%ld", getpid());
    int file = open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC);
    expect(file >= 0, "cannot create %s: error %d", name, -file);
    expect_result("unlink", unlink(name), 0);
    expect_result("ftruncate", ftruncate(file, pages * PAGE_SIZE), 0);
    return file;
}

void *map_anywhere(uint32_t pages, int flags, int file)
{
    long address = mmap2(NULL, pages * PAGE_SIZE, READ_WRITE, flags, file, 0);
    expect(!is_error(address), "mmap2 returned %ld", address);
    return (void *)address;
}

static void read_page(uint32_t page)
{
    struct span words = roll(2) ? any_span(16, WORDS_PER_PAGE) : (struct span){0, WORDS_PER_PAGE};
    if (allows(page, PROT_READ))
        check_page(page, words.first, words.end);
}

static void write_page(uint32_t page)
{
    if (!allows(page, PROT_WRITE))
        return;
    struct span words = any_span(16, WORDS_PER_PAGE);
    struct pattern pattern = roll(16) ? any_pattern() : (struct pattern){DOTS, 0};
    if (roll(3))
        patch_page(page, (struct patch){words.first, words.end, pattern});
    else
        fill_page(page, pattern);
}

void read_somewhere(void)
{
    read_page(any_page());
}

void write_somewhere(void)
{
    write_page(any_page());
}

/* Touches neighbouring pages in order, up or down, to trigger read-ahead and clustered writes. */
void sweep(void)
{
    struct span span = any_span(48, MODEL_PAGES);
    bool down = roll(3) == 0;
    void (*visit)(uint32_t page) = roll(2) ? read_page : write_page;
    for (uint32_t i = 0; i < span.end - span.first; i++)
        visit(down ? span.end - 1 - i : span.first + i);
}

/* The kernel writes the end of one page and, if it can be written too, the start of the next. */
void read_file_into_memory(void)
{
    uint32_t page = any_page(), first = roll(WORDS_PER_PAGE), from = roll(2 * WORDS_PER_PAGE);
    bool writable = allows(page, PROT_WRITE);
    uint32_t spill = 0;
    if (writable && page + 1 < ARENA_PAGES && allows(page + 1, PROT_WRITE)) {
        spill = roll(WORDS_PER_PAGE);
        patch_page(page + 1, (struct patch){0});
        model[page + 1].patch =
            (struct patch){0, spill, table_pattern(from + WORDS_PER_PAGE - first)};
    }
    if (writable) {
        patch_page(page, (struct patch){0});
        model[page].patch = (struct patch){first, WORDS_PER_PAGE, table_pattern(from - first)};
    } else if (page >= FIRST_HEAP) {
        return; /* qemu-i386 leaves the pages above the break mapped */
    }
    long size = (long)(WORDS_PER_PAGE - first + spill) * 4;
    expect_result("pread",
                  pread(own_file, address_of(page) + first, size, table_offset() + from * 4),
                  writable ? size : -EFAULT);
}

/* Prints a dot that was stored long ago. The test checks that the output has only dots. */
void print_from_memory(void)
{
    for (uint32_t page = roll(MODEL_PAGES); page < MODEL_PAGES; page++) {
        struct patch patch = model[page].patch;
        if (allows(page, PROT_READ) && patch.pattern.start == DOTS && patch.pattern.step == 0) {
            expect_result("write", write(STDOUT, address_of(page) + patch.first, 1), 1);
            return;
        }
    }
}

void map(void)
{
    bool from_file = roll(4) == 0;
    uint32_t skipped = roll(TABLE_PAGES);
    struct span span = any_span(from_file ? TABLE_PAGES - skipped : 24, ARENA_PAGES);
    int protection = any_protection();
    int flags = MAP_PRIVATE | MAP_FIXED | (from_file ? 0 : MAP_ANONYMOUS);
    long result = mmap2(address_of(span.first), size_of(span), protection, flags,
                        from_file ? own_file : -1, table_offset() / PAGE_SIZE + skipped);
    expect_result("mmap2", result, (long)address_of(span.first));

    cut_at(span);
    for (uint32_t i = 0; i < span.end - span.first; i++)
        model_map(span.first + i, protection,
                  from_file ? table_pattern((skipped + i) * WORDS_PER_PAGE) : zeroes, i > 0);
}

void unmap(void)
{
    struct span span = any_span(8, ARENA_PAGES);
    expect_result("munmap", munmap(address_of(span.first), size_of(span)), 0);
    forget(span);
}

/* Moves pages onto others, with a new size. Only anonymous memory may grow, because the table in
 * the file is short. */
void remap(void)
{
    struct span from = mapped_span(true), to = any_span(12, ARENA_PAGES);
    struct model_page first = model[from.first];
    if (locking || !size_of(from) || (from.first < to.end && to.first < from.end))
        return;
    if (first.origin.step)
        to.end = MIN(to.end, to.first + from.end - from.first);
    long result = mremap(address_of(from.first), size_of(from), size_of(to),
                         MREMAP_MAYMOVE | MREMAP_FIXED, address_of(to.first));
    expect_result("mremap", result, (long)address_of(to.first));

    for (uint32_t i = 0; i < to.end - to.first; i++) {
        if (from.first + i < from.end)
            model[to.first + i] = model[from.first + i];
        else
            model_map(to.first + i, first.protection, zeroes, true);
    }
    cut_at(to);
    forget(from);
}

void protect(void)
{
    struct span span = mapped_span(false);
    int protection = any_protection();
    if (!size_of(span))
        return;
    expect_result("mprotect", mprotect(address_of(span.first), size_of(span), protection), 0);
    cut_at(span);
    for (uint32_t page = span.first; page < span.end; page++)
        model[page].protection = (uint8_t)protection;
}

void discard(void)
{
    struct span span = mapped_span(false);
    if (locking || !size_of(span))
        return;
    expect_result("madvise", madvise(address_of(span.first), size_of(span), MADV_DONTNEED), 0);
    for (uint32_t page = span.first; page < span.end; page++)
        model_map(page, model[page].protection, model[page].origin, model[page].joined);
}

void move_break(void)
{
    uint32_t pages = roll(HEAP_PAGES + 1);
    uintptr_t end = (uintptr_t)address_of(FIRST_HEAP) + pages * PAGE_SIZE;
    expect_result("brk", brk(end), (long)end);
    for (uint32_t i = 0; i < HEAP_PAGES; i++) {
        if (i >= pages)
            model[FIRST_HEAP + i].mapped = false;
        else if (!model[FIRST_HEAP + i].mapped)
            model_map(FIRST_HEAP + i, READ_WRITE, zeroes, false);
    }
}

/* Other processes may have used up the limit, so later steps must not depend on the result. */
void lock(void)
{
    uint32_t page = roll(ARENA_PAGES);
    if (!allows(page, PROT_READ))
        return;
    long result = mlock(address_of(page), PAGE_SIZE);
    expect(result == 0 || result == -ENOMEM || result == -EAGAIN, "mlock returned %ld", result);
    cut_at((struct span){page, page + 1});
    locking = true;
}

void unlock(void)
{
    expect_result("munlockall", munlockall(), 0);
    locking = false;
}

/* The first write puts the page in the TLB. If the kernel forgets to flush it, the second
 * succeeds. */
void touch_forbidden_page(void)
{
    volatile uint32_t *word = address_of(roll(ARENA_PAGES));
    mmap2((void *)word, PAGE_SIZE, READ_WRITE, MAP_PRIVATE | MAP_FIXED | MAP_ANONYMOUS, -1, 0);
    *word = 1;
    if (roll(2))
        mprotect((void *)word, PAGE_SIZE, PROT_READ);
    else
        munmap((void *)word, PAGE_SIZE);
    *word = 2;
}
