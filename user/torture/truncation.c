/* The file grows only by whole pages that contain no zero word. So an access through a mapping must
 * find the file's word, or the word that this process stored in its private copy, or raise SIGBUS.
 * If no resize overlaps the access, only one of these three results is right. */
#include "user/torture/truncation.h"
#include "user/torture/operations.h"

#define MOST_PAGES 6u
#define STAMP_WORD 1  /* the word that a process changes in its private copy */
#define SAVED_EIP  19 /* its position among the words of a ucontext_t */

/* In shared memory. */
static volatile struct {
    uint32_t version; /* odd while a process resizes the file */
    uint32_t pages;
    uint32_t times_removed[MOST_PAGES];
} * state;

static int file;
static struct page *shared_view, *private_view;

/* What this process knows about its private copy of each page. */
static struct copy {
    uint32_t stamp; /* 0 if it has never written to the page */
    uint32_t times_removed;
    bool certain; /* no resize overlapped the write */
} copies[MOST_PAGES];

static volatile bool got_bus_error;

static struct pattern pattern_of(uint32_t page)
{
    return (struct pattern){(page + 1) << 24, 1};
}

static void resize_to(uint32_t pages)
{
    static _Alignas(PAGE_SIZE) struct page contents;
    if (pages < state->pages)
        expect_result("ftruncate", ftruncate(file, pages * PAGE_SIZE), 0);
    for (uint32_t page = pages; page < state->pages; page++)
        state->times_removed[page]++;
    for (uint32_t page = state->pages; page < pages; page++) {
        write_words(contents.words, 0, WORDS_PER_PAGE, pattern_of(page));
        expect_result("pwrite", pwrite(file, &contents, PAGE_SIZE, page * PAGE_SIZE), PAGE_SIZE);
    }
    state->pages = pages;
}

void truncation_init(void)
{
    state = map_anywhere(1, MAP_SHARED | MAP_ANONYMOUS, -1);
    file = make_file(0);
    shared_view = map_anywhere(MOST_PAGES, MAP_SHARED, file);
    private_view = map_anywhere(MOST_PAGES, MAP_PRIVATE, file);
    resize_to(MOST_PAGES);
}

void resize_changing_file(void)
{
    uint32_t pages = roll(2) ? MOST_PAGES : roll(MOST_PAGES), version = state->version;
    if (version % 2 || !__sync_bool_compare_and_swap(&state->version, version, version + 1))
        return;
    resize_to(pages);
    state->version = version + 2;
}

/* Skips the instruction. Both instructions in try_access() are two bytes long. */
static void on_bus_error(int number, struct signal_info *info, void *context)
{
    (void)number, (void)info;
    ((uint32_t *)context)[SAVED_EIP] += 2;
    got_bus_error = true;
}

/* Reads the word, and replaces it if there is a stamp. Returns false if that raised SIGBUS. */
static bool try_access(const uint32_t *word, uint32_t stamp, uint32_t *found)
{
    got_bus_error = false;
    if (stamp)
        __asm__ volatile("xchgl %0, (%1)" : "+a"(stamp) : "d"(word) : "memory");
    else
        __asm__ volatile("movl (%1), %0" : "+a"(stamp) : "d"(word) : "memory");
    *found = stamp;
    return !got_bus_error;
}

static void touch_page(uint32_t page, bool is_private, uint32_t stamp)
{
    struct copy copy = is_private ? copies[page] : (struct copy){0};
    uint32_t *word = &(is_private ? private_view : shared_view)[page].words[STAMP_WORD];
    uint32_t in_file = pattern_of(page).start + STAMP_WORD, found = 0;

    uint32_t version = state->version, pages = state->pages, removed = state->times_removed[page];
    bool succeeded = try_access(word, stamp, &found);
    bool undisturbed = version % 2 == 0 && version == state->version;

    expect(!succeeded || found == in_file || (copy.stamp && found == copy.stamp),
           "page %u of a file that was truncated holds 0x%08x, which nobody wrote", page, found);
    expect(!undisturbed || succeeded == (page < pages), "page %u of a file of %u pages gave %s",
           page, pages, succeeded ? "no SIGBUS" : "SIGBUS");
    if (succeeded && undisturbed && copy.certain) {
        uint32_t wanted = removed == copy.times_removed ? copy.stamp : in_file;
        expect(found == wanted, "the private copy of page %u holds 0x%08x, and not 0x%08x", page,
               found, wanted);
    }
    if (succeeded && stamp)
        copies[page] = (struct copy){stamp, removed, undisturbed};
}

void touch_changing_file(void)
{
    struct span span = any_span(MOST_PAGES, MOST_PAGES);
    bool is_private = roll(4), writes = is_private && roll(2);
    expect_result("sigaction", catch_signal(SIGBUS, on_bus_error), 0);
    for (uint32_t page = span.first; page < span.end; page++)
        touch_page(page, is_private, writes ? random_next(&dice) | 0x80000000 : 0);
    catch_signal(SIGBUS, NULL);
}
