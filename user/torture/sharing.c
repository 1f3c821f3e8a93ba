/* Reads and writes the same words through mappings and system calls, and expects them to agree. */
#include "user/torture/sharing.h"
#include "user/torture/handlers.h"
#include "user/torture/operations.h"

#define LANE_WORDS    (WORDS_PER_PAGE / LANES)
#define LANE_SIZE     ((long)(LANE_WORDS * sizeof(uint32_t)))
#define FILE_PAGES    10u
#define MEMORY_PAGES  6u
#define SHARED_PAGES  (FILE_PAGES + MEMORY_PAGES) /* the file's are numbered first */
#define SCRATCH_PAGES 5u

/* Each mapping has a place of its own, and the anonymous memory has two to move between. */
enum place {
    VIEWS = 3,
    MEMORY_PLACE = VIEWS,
    OTHER_MEMORY_PLACE,
    PRIVATE_PLACE,
    SCRATCH_PLACE,
};

static int shared_file;
static struct span views[VIEWS]; /* the pages of the file that each shows */
static enum place memory_place = MEMORY_PLACE;
static uint32_t lanes = UINT32_MAX;
static struct pattern in_lane[SHARED_PAGES];

static struct {
    int file;
    uint32_t pages;
    struct pattern contents[SCRATCH_PAGES];
} scratch;

static struct page *at_place(enum place place)
{
    return (struct page *)0x30000000 + 16 * place;
}

static void map_at(enum place place, struct span span, int flags, int file)
{
    long result =
        mmap2(at_place(place), size_of(span), READ_WRITE, flags | MAP_FIXED, file, span.first);
    expect_result("mmap2", result, (long)at_place(place));
}

static void start_scratch_file(void)
{
    scratch = (typeof(scratch)){.file = make_file(0)};
    map_at(SCRATCH_PLACE, (struct span){0, SCRATCH_PAGES}, MAP_SHARED, scratch.file);
}

void sharing_init(void)
{
    shared_file = make_file(FILE_PAGES);
    for (enum place view = 0; view < VIEWS; view++)
        map_at(view, views[view] = any_span(FILE_PAGES, FILE_PAGES), MAP_SHARED, shared_file);
    map_at(MEMORY_PLACE, (struct span){0, MEMORY_PAGES}, MAP_SHARED | MAP_ANONYMOUS, -1);
    start_scratch_file();
}

static uint32_t first_word(uint32_t set)
{
    return (uint32_t)__builtin_ctz(set) * LANE_WORDS;
}

/* The address of the lane in one of the mappings, or NULL if a system call is to be used. */
static uint32_t *any_mapping_of(uint32_t page, uint32_t set)
{
    if (page >= FILE_PAGES)
        return at_place(memory_place)[page - FILE_PAGES].words + first_word(set);
    enum place view = roll(VIEWS);
    if (page < views[view].first || page >= views[view].end)
        return NULL;
    return at_place(view)[page - views[view].first].words + first_word(set);
}

static void check_lane(uint32_t page, uint32_t set, struct pattern pattern)
{
    uint32_t buffer[LANE_WORDS], *words = any_mapping_of(page, set);
    if (!words)
        expect_result("pread",
                      pread(shared_file, buffer, LANE_SIZE, page * PAGE_SIZE + first_word(set) * 4),
                      LANE_SIZE);
    check_words(words ? words : buffer, 0, LANE_WORDS, pattern);
}

static void write_lane(uint32_t page, uint32_t set, struct pattern pattern)
{
    uint32_t buffer[LANE_WORDS], *words = any_mapping_of(page, set);
    write_words(words ? words : buffer, 0, LANE_WORDS, pattern);
    if (!words)
        expect_result(
            "pwrite",
            pwrite(shared_file, buffer, LANE_SIZE, page * PAGE_SIZE + first_word(set) * 4),
            LANE_SIZE);
}

uint32_t lanes_give(uint32_t count, uint32_t token)
{
    uint32_t given = 0;
    for (; count > 0; count--) {
        uint32_t highest = 0x80000000 >> __builtin_clz(lanes);
        given |= highest;
        lanes &= ~highest;
    }
    for (uint32_t page = 0; page < SHARED_PAGES; page++)
        write_lane(page, given, (struct pattern){token, page});
    return given;
}

void lanes_adopt(uint32_t given, uint32_t token)
{
    lanes = given;
    for (uint32_t page = 0; page < SHARED_PAGES; page++)
        in_lane[page] = (struct pattern){token, page};
    close(scratch.file);
    start_scratch_file();
}

void lanes_leave(uint32_t token)
{
    for (uint32_t page = 0; page < SHARED_PAGES; page++) {
        check_lane(page, lanes, in_lane[page]);
        write_lane(page, lanes, (struct pattern){~token, page});
    }
}

void lanes_take_back(uint32_t given, uint32_t token)
{
    for (uint32_t page = 0; page < SHARED_PAGES; page++)
        check_lane(page, given, (struct pattern){~token, page});
    lanes |= given;
}

void read_shared(void)
{
    uint32_t page = roll(SHARED_PAGES);
    check_lane(page, lanes, in_lane[page]);
}

void write_shared(void)
{
    uint32_t page = roll(SHARED_PAGES);
    if (roll(2))
        check_lane(page, lanes, in_lane[page]);
    in_lane[page] = any_pattern();
    write_lane(page, lanes, in_lane[page]);
}

/* None of these may change a word. */
void change_view(void)
{
    enum place view = roll(VIEWS + 1);
    bool of_file = view < VIEWS;
    void *start = at_place(of_file ? view : memory_place);
    size_t size = of_file ? size_of(views[view]) : MEMORY_PAGES * PAGE_SIZE;
    uint32_t change = roll(5);
    if (change == 0) {
        expect_result("msync", msync(start, size, MS_SYNC), 0);
    } else if (change == 1) {
        expect_result("madvise", madvise(start, size, MADV_DONTNEED), 0);
    } else if (change == 2) {
        expect_result("mprotect", mprotect(start, size, roll(2) ? PROT_READ : PROT_NONE), 0);
        expect_result("mprotect", mprotect(start, size, READ_WRITE), 0);
    } else if (of_file) {
        expect_result("munmap", munmap(start, size), 0);
        views[view] = any_span(FILE_PAGES, FILE_PAGES);
        map_at(view, views[view], MAP_SHARED | (roll(4) ? 0 : MAP_POPULATE), shared_file);
    } else {
        memory_place = memory_place == MEMORY_PLACE ? OTHER_MEMORY_PLACE : MEMORY_PLACE;
        long result =
            mremap(start, size, size, MREMAP_MAYMOVE | MREMAP_FIXED, at_place(memory_place));
        expect_result("mremap", result, (long)at_place(memory_place));
    }
}

/* A private mapping shows the file until it is written. From then on neither changes the other. */
void copy_privately(void)
{
    uint32_t page = roll(FILE_PAGES), *words = at_place(PRIVATE_PLACE)->words + first_word(lanes);
    struct pattern own = any_pattern();
    map_at(PRIVATE_PLACE, (struct span){page, page + 1}, MAP_PRIVATE, shared_file);
    if (roll(2))
        check_words(words, 0, LANE_WORDS, in_lane[page]);
    write_words(words, 0, LANE_WORDS / 2, own);
    check_lane(page, lanes, in_lane[page]);

    struct pattern copied = in_lane[page];
    in_lane[page] = any_pattern();
    write_lane(page, lanes, in_lane[page]);
    sweep();
    check_words(words, 0, LANE_WORDS / 2, own);
    check_words(words, LANE_WORDS / 2, LANE_WORDS, copied);
}

static void resize_scratch_model(uint32_t pages)
{
    for (uint32_t page = pages; page < SCRATCH_PAGES; page++)
        scratch.contents[page] = (struct pattern){0};
    scratch.pages = pages;
}

static void lengthen_file(void *address)
{
    resize_scratch_model((uint32_t)((struct page *)address - at_place(SCRATCH_PLACE)) + 1);
    expect_result("ftruncate", ftruncate(scratch.file, scratch.pages * PAGE_SIZE), 0);
}

void use_scratch_file(void)
{
    struct page *pages = at_place(SCRATCH_PLACE);
    uint32_t page = roll(SCRATCH_PAGES), other = roll(SCRATCH_PAGES), use = roll(6);
    if (use == 0) {
        expect_result("ftruncate", ftruncate(scratch.file, page * PAGE_SIZE), 0);
        resize_scratch_model(page);
    } else if (use == 1 && other < scratch.pages &&
               other != page) { /* the file is its own buffer */
        expect_result("pwrite", pwrite(scratch.file, &pages[other], PAGE_SIZE, page * PAGE_SIZE),
                      PAGE_SIZE);
        scratch.contents[page] = scratch.contents[other];
        scratch.pages = MAX(scratch.pages, page + 1);
    } else if (use == 2 && other < scratch.pages && other != page) {
        long wanted = page < scratch.pages ? PAGE_SIZE : 0;
        expect_result("pread", pread(scratch.file, &pages[other], PAGE_SIZE, page * PAGE_SIZE),
                      wanted);
        scratch.contents[other] = scratch.contents[wanted ? page : other];
    } else {
        if (page >= scratch.pages)
            touch_and_repair(pages[page].words, SIGBUS, BUS_ADRERR, lengthen_file);
        check_words(pages[page].words, 0, WORDS_PER_PAGE, scratch.contents[page]);
        if (roll(2)) {
            scratch.contents[page] = any_pattern();
            write_words(pages[page].words, 0, WORDS_PER_PAGE, scratch.contents[page]);
        }
    }
}
