/* Reads the lists that describe a starting state, and refuses those that contradict each other. */
#include "mm/replay/start.h"
#include "lib/notice.h"
#include "lib/refs_reader.h"
#include "lib/string.h"
#include "mm/policy/common/ignored.h"

struct starting_state starting = {.hand = NO_FRAME};

static struct refs_reader page_list; /* as it stands at its end */
static uint32_t *frame_numbers, frame_number_count;
static bool frames_in_hex;

static const char *plural(uint32_t count)
{
    return count == 1 ? "" : "s";
}

static struct refs_reader open_list(const char *name, const char *text)
{
    return (struct refs_reader){text, text + strlen(text), .name = name, .whole_numbers = true};
}

static uint32_t count_items(struct refs_reader reader)
{
    uint32_t count = 0;
    for (struct refs_item item; refs_read(&reader, &item); count++) {
        if (item.kind == REFERENCE_TICK)
            bad_input("%s cannot hold a |: put commas between its items", reader.name);
        if (count == MAX_PRELOADED)
            bad_input("%s has more than %u items", reader.name, MAX_PRELOADED);
    }
    return count;
}

static uint32_t next_number(struct refs_reader *reader)
{
    struct refs_item item;
    refs_read(reader, &item);
    if (item.kind != REFERENCE_READ || item.style == PAGES_LETTERS || reader->has_processes ||
        item.page.number > UINT32_MAX)
        bad_input("item %u of %s is not a whole number from 0 to %u", reader->count, reader->name,
                  (unsigned)UINT32_MAX);
    return (uint32_t)item.page.number;
}

static void expect_one_each(const char *name, uint32_t count, const char *thing)
{
    if (count != starting.count)
        bad_input("%s has %u %s%s, but preload= has %u page%s: give one for each page", name, count,
                  thing, plural(count), starting.count, plural(starting.count));
}

/* The numbers 0 to count - 1, by rising key. A merge sort, so equals keep the order given. */
static uint32_t *sorted(const uint32_t *given, uint32_t count, uint32_t (*key)(uint32_t item))
{
    uint32_t *from = allocate(count, sizeof *from), *to = allocate(count, sizeof *to);
    for (uint32_t i = 0; i < count; i++)
        from[i] = given ? given[i] : i;
    for (uint32_t run = 1; run < count; run *= 2) {
        for (uint32_t out = 0; out < count;) {
            uint32_t left = out, middle = MIN(out + run, count);
            uint32_t right = middle, end = MIN(middle + run, count);
            for (; out < end; out++) {
                bool take_left =
                    right == end || (left < middle && key(from[left]) <= key(from[right]));
                to[out] = from[take_left ? left++ : right++];
            }
        }
        uint32_t *merged = to;
        to = from;
        from = merged;
    }
    return from;
}

/* The later of two items that have the same key, or count if there are none. */
static uint32_t find_repeat(uint32_t count, uint32_t (*key)(uint32_t item), uint32_t *earlier)
{
    const uint32_t *order = sorted(NULL, count, key);
    for (uint32_t i = 1; i < count; i++) {
        *earlier = order[i - 1];
        if (key(order[i]) == key(*earlier))
            return order[i];
    }
    return count;
}

static uint32_t page_in(frame_t frame)
{
    return starting.pages[frame].page;
}

static uint32_t time_loaded(frame_t frame)
{
    return starting.pages[frame].loaded;
}

static uint32_t time_used(frame_t frame)
{
    return starting.pages[frame].used;
}

/* The next call overwrites it. */
static const char *name_of(const struct preloaded *page)
{
    static char label[LABEL_SIZE];
    page_name_label(page->name, page_list.style, page_list.has_processes, label, sizeof label);
    return label;
}

static void read_pages(uint32_t (*index_of)(struct page_name page))
{
    page_list = open_list("preload=", options.preload);
    page_list.whole_numbers = options.frames == 1;
    starting.count = count_items(page_list);
    starting.pages = allocate(starting.count, sizeof *starting.pages);
    struct preloaded *page = starting.pages;
    for (struct refs_item item; refs_read(&page_list, &item);)
        *page++ = (struct preloaded){item.page, index_of(item.page), options.loadref,
                                     item.kind == REFERENCE_WRITE};

    uint32_t first = 0, second = find_repeat(starting.count, page_in, &first);
    if (second < starting.count)
        bad_input("preload= has page %s twice, as items %u and %u: a page can be in only one frame",
                  name_of(&starting.pages[first]), first + 1, second + 1);
    if (page_list.unseparated && page_list.style != PAGES_LETTERS)
        notice("each digit of preload= is a page; put commas between pages that are longer");
    else if (starting.count == 1 && starting.pages->name.number > 99 &&
             page_list.style == PAGES_DECIMAL && !page_list.has_processes && options.frames > 1)
        notice("preload= is the one page %s; if each digit is a page, put commas between them",
               name_of(starting.pages));
}

static void read_r_bits(void)
{
    uint32_t count = 0;
    for (const char *c = options.preload_r; *c; c++) {
        if (is_space(*c) || strchr(",;[]()", *c))
            continue;
        if (*c != '0' && *c != '1')
            bad_input("preload-r=%.*s is not valid: an R bit is 0 or 1, as in preload-r=1,0,0", 80,
                      options.preload_r);
        if (count < starting.count)
            starting.pages[count].referenced = *c == '1';
        count++;
    }
    expect_one_each("preload-r=", count, "bit");
}

/* NULL if the option is not given. Lowers *earliest to the earliest time. */
static const int64_t *read_times(const char *name, const char *text, int64_t *earliest)
{
    if (!text)
        return NULL;
    struct refs_reader reader = open_list(name, text);
    reader.allows_minus = true;
    expect_one_each(name, count_items(reader), "time");
    int64_t *times = allocate(starting.count, sizeof *times);
    for (frame_t frame = 0; frame < starting.count; frame++) {
        times[frame] = next_number(&reader);
        times[frame] = reader.item.has_minus ? -times[frame] : times[frame];
        *earliest = MIN(*earliest, times[frame]);
    }
    return times;
}

/* Virtual time is never negative, so a problem that counts back from 0 has all its times moved. */
static void settle_times(void)
{
    int64_t earliest = 0, now = options.now;
    const int64_t *loads = read_times("preload-loaded=", options.preload_loaded, &earliest);
    const int64_t *uses = read_times("preload-used=", options.preload_used, &earliest);
    for (frame_t frame = 0; frame < starting.count; frame++) {
        struct preloaded *page = &starting.pages[frame];
        long long loaded = loads ? loads[frame] : uses ? earliest : options.now;
        long long used = uses ? uses[frame] : loaded;
        if (used < loaded)
            bad_input("page %s was last used at %lld (preload-used=), which is before it was "
                      "loaded at %lld (preload-loaded=)",
                      name_of(page), used, loaded);
        if (option_given("now") && used > options.now)
            bad_input("now=%u is before page %s was %s, at %lld", options.now, name_of(page),
                      uses ? "last used" : "loaded", used);
        page->loaded = (uint32_t)(loaded - earliest);
        page->used = (uint32_t)(used - earliest);
        now = MAX(now, used);
    }
    if (now - earliest > UINT32_MAX)
        bad_input("the times of the starting state are more than %u apart", (unsigned)UINT32_MAX);
    starting.now = (uint32_t)(now - earliest);
    if (earliest < 0)
        notice("the earliest time is negative, so %llu is added to every time", U64(-earliest));
    starting.by_load = sorted(NULL, starting.count, time_loaded);
    starting.by_use = sorted(starting.by_load, starting.count, time_used);
}

static void read_frame_numbers(void)
{
    struct refs_reader reader = open_list("frame-numbers=", options.frame_numbers);
    frame_number_count = count_items(reader);
    frame_numbers = allocate(frame_number_count, sizeof *frame_numbers);
    for (frame_t frame = 0; frame < frame_number_count; frame++)
        frame_numbers[frame] = next_number(&reader);
    frames_in_hex = reader.style == PAGES_HEX;

    uint32_t first = 0, second = find_repeat(frame_number_count, problem_frame, &first);
    if (second < frame_number_count)
        bad_input("frame-numbers= has the same number twice, as items %u and %u", first + 1,
                  second + 1);
    if (!options.frames)
        options.frames = frame_number_count;
}

static frame_t find_hand(void)
{
    if (!frame_numbers)
        return options.hand;
    for (frame_t frame = 0; frame < frame_number_count; frame++)
        if (frame_numbers[frame] == options.hand)
            return frame;
    if (options.hand >= frame_number_count)
        bad_input("hand=%u is not one of frame-numbers=%.*s", options.hand, 80,
                  options.frame_numbers);
    notice("hand=%u is not one of frame-numbers=, so it is taken as a place in that list, from 0: "
           "the hand starts at frame %u",
           options.hand, frame_numbers[options.hand]);
    return options.hand;
}

void start_read(uint32_t (*index_of)(struct page_name page))
{
    starting.now = options.now;
    if (options.frame_numbers)
        read_frame_numbers();
    if (option_given("hand"))
        starting.hand = find_hand();
    if (options.preload) {
        read_pages(index_of);
        if (options.preload_r)
            read_r_bits();
        settle_times();
    } else if (options.preload_r || options.preload_loaded || options.preload_used) {
        bad_input("preload-%s= describes the pages that start in memory: name them with preload=",
                  options.preload_r        ? "r"
                  : options.preload_loaded ? "loaded"
                                           : "used");
    }
}

static bool look_like_addresses(uint32_t page_size)
{
    for (frame_t frame = 0; frame < starting.count; frame++)
        if (starting.pages[frame].name.number % page_size)
            return false;
    return starting.count > 1 || starting.pages->name.number > 0;
}

void start_check(enum page_style style, bool has_processes, uint32_t page_size)
{
    if (frame_numbers && frame_number_count != options.frames)
        bad_input("frame-numbers= has %u number%s, but frames=%u: give one for each frame",
                  frame_number_count, plural(frame_number_count), options.frames);
    if (options.frames && starting.count > options.frames)
        bad_input("%s puts %u pages in memory, but frames=%u has no room for so many",
                  options.rbits ? "rbits=" : "preload=", starting.count, options.frames);
    if (options.frames && option_given("hand") && starting.hand >= options.frames)
        bad_input("hand=%u is not a frame: with frames=%u they are numbered from 0 to %u",
                  starting.hand, options.frames, options.frames - 1);
    if (starting.count == 0)
        return;

    if ((style == PAGES_LETTERS) != (page_list.style == PAGES_LETTERS))
        bad_input("the string's pages are %s, but those of preload= are not",
                  style == PAGES_LETTERS ? "letters" : "numbers");
    if (has_processes && !page_list.has_processes)
        bad_input("the string names processes, so preload= must too, as in preload=1:5,2:5");
    if (!has_processes && page_list.has_processes)
        bad_input("preload= names processes, so the string must too, as in refs=1:5,2:5");
    if (page_size > 1 && look_like_addresses(page_size))
        notice("preload= is read as page numbers, though the string holds addresses; if these are "
               "addresses too, divide them by %u",
               page_size);
    if (!options.frames && !options.rbits && !compared_policies)
        notice("without frames= there is room for every page, and none is evicted; with frames=%u "
               "memory starts full",
               starting.count);
}

uint32_t problem_frame(frame_t frame)
{
    return frame < frame_number_count ? frame_numbers[frame] : frame;
}

void frame_label(frame_t frame, char *text, size_t size)
{
    format(text, size, frames_in_hex ? "0x%x" : "%u", problem_frame(frame));
}
