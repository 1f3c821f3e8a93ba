/* The figures in /proc, and the minor faults of getrusage. The tests give 128 frames. */
#include "file_cases.h"

#define PAGES 16
#define KIB   (PAGES * 4L)

#define PRESENT   (1ull << 63)
#define SWAPPED   (1ull << 62)
#define OF_FILE   (1ull << 61)
#define EXCLUSIVE (1ull << 56)

static char text[1 << 15];

static const char *contents(const char *path, size_t piece)
{
    int file = open(path, O_RDONLY);
    size_t length = 0;
    CHECK(file >= 0);
    for (ssize_t got; (got = read(file, text + length, piece)) > 0;)
        length += (size_t)got;
    text[length] = '\0';
    EQUAL(close(file), 0);
    return text;
}

static long after(const char *start, const char *label)
{
    const char *place = start ? strstr(start, label) : NULL;
    CHECK(place);
    return place ? strtol(place + strlen(label), NULL, 10) : -1;
}

static long in_status(const char *label)
{
    return after(contents("/proc/self/status", PAGE), label);
}

static long in_smaps(const void *start, const char *label)
{
    char line[16];
    snprintf(line, sizeof line, "\n%08x-", (unsigned)start);
    return after(strstr(contents("/proc/self/smaps", PAGE), line), label);
}

/* They are numbered from 1, as in proc(5). */
static unsigned long field(const char *path, int number)
{
    const char *place = contents(path, PAGE);
    while (--number && place)
        place = strchr(place + 1, ' ');
    CHECK(place);
    return place ? strtoul(place, NULL, 10) : 0;
}

static uint64_t in_pagemap(const void *address)
{
    uint64_t entry = 0;
    int file = open("/proc/self/pagemap", O_RDONLY);
    EQUAL(pread(file, &entry, sizeof entry, (off_t)((uintptr_t)address / PAGE * 8)), sizeof entry);
    EQUAL(close(file), 0);
    return entry;
}

static char *touched(char *pages)
{
    for (size_t i = 0; i < PAGES; i++)
        poke(pages + i * PAGE);
    return pages;
}

CASE(LINUX, mapping_adds_to_the_size_and_touching_to_the_resident_set)
{
    long size = in_status("VmSize:"), data = in_status("VmData:");
    char *pages = map_pages(PAGES);
    CHECK(in_status("VmSize:") == size + KIB && in_status("VmData:") == data + KIB);
    EQUAL(field("/proc/self/statm", 1) * 4, size + KIB);
    EQUAL(field("/proc/self/stat", 23) / 1024, size + KIB);
    CHECK(in_smaps(pages, "Size:") == KIB && in_smaps(pages, "Rss:") == 0);
    touched(pages);
    CHECK(in_smaps(pages, "Rss:") == KIB && in_smaps(pages, "Private_Dirty:") == KIB);
    CHECK(in_smaps(pages, "Anonymous:") == KIB && in_smaps(pages, "Referenced:") == KIB);
    CHECK(mlock(pages, PAGES * PAGE) == 0 && in_status("VmLck:") == KIB);
    EQUAL(munmap(pages, PAGES * PAGE), 0);
    CHECK(in_status("VmSize:") == size && in_status("VmPeak:") >= size + KIB);
}

/* After a fork, Linux shows the heap's growth on another line. */
static long size_of_heap(void)
{
    long size = 0;
    const char *line = contents("/proc/self/smaps", PAGE);
    while ((line = strstr(line + 1, "[heap]")))
        size += after(line, "Size:");
    return size;
}

CASE(LINUX, the_heap_has_a_line_of_its_own)
{
    long before = size_of_heap();
    sbrk(PAGES * PAGE);
    CHECK(before > 0 && size_of_heap() == before + KIB);
}

/* Linux updates these totals lazily, so they cannot be tested there to the page. */
CASE(TRAP14, the_totals_of_a_process_are_exact)
{
    in_status("VmRSS:");
    long anonymous = in_status("RssAnon:"), tables = in_status("VmPTE:");
    touched(map_pages(PAGES));
    touched(map_file(-1, PAGES * PAGE, MAP_SHARED | MAP_ANONYMOUS));
    CHECK(in_status("RssAnon:") == anonymous + KIB && in_status("RssShmem:") == KIB);
    EQUAL(in_status("VmPTE:"), tables + 4);
    EQUAL(after(text, "VmRSS:"), anonymous + 2 * KIB + after(text, "RssFile:"));
    field("/proc/self/statm", 2);
    EQUAL(field("/proc/self/statm", 2) * 4, in_status("VmRSS:"));
    EQUAL(field("/proc/self/stat", 24) * 4, in_status("VmRSS:"));
    EQUAL(after(contents("/proc/meminfo", PAGE), "MemTotal:"), 128 * 4);
    EQUAL(after(text, "Shmem:"), KIB);
}

CASE(LINUX, pages_are_shared_after_fork_until_they_are_written)
{
    char *pages = touched(map_pages(PAGES));
    uint64_t before = in_pagemap(pages);
    CHECK((before & (PRESENT | SWAPPED | OF_FILE | EXCLUSIVE)) == (PRESENT | EXCLUSIVE));
    EQUAL(in_pagemap(map_pages(1)) & PRESENT, 0);
    pid_t child = IN_CHILD({
        CHECK(in_smaps(pages, "Shared_Dirty:") == KIB && in_smaps(pages, "Pss:") == KIB / 2);
        CHECK(!(in_pagemap(pages) & EXCLUSIVE) && (uint32_t)in_pagemap(pages) == (uint32_t)before);
        poke(pages);
        CHECK(in_smaps(pages, "Private_Dirty:") == 4 && (in_pagemap(pages) & EXCLUSIVE));
        CHECK((uint32_t)in_pagemap(pages) != (uint32_t)before); /* Linux tells only root */
    });
    EQUAL(ending_of(child), 0);
}

CASE(LINUX, a_page_of_a_file_is_divided_among_its_mappings)
{
    int file = nameless_file(PAGE);
    char *one = map_file(file, PAGE, MAP_SHARED), *other = map_file(file, PAGE, MAP_SHARED);
    poke(one);
    CHECK((in_pagemap(one) & OF_FILE) && (in_pagemap(one) & EXCLUSIVE));
    peek(other);
    CHECK(in_pagemap(one) == in_pagemap(other) && in_smaps(one, "Pss:") == 2);
    FAILS(read(open("/proc/self/pagemap", O_RDONLY), text, 7), EINVAL);
}

CASE(TRAP14, evicted_pages_are_in_swap)
{
    long free_before = after(contents("/proc/meminfo", PAGE), "SwapFree:");
    char *pages = touched(map_pages(PAGES));
    push_out();
    CHECK(in_smaps(pages, "Swap:") == KIB && in_smaps(pages, "Rss:") == 0);
    CHECK((in_pagemap(pages) & (PRESENT | SWAPPED)) == SWAPPED && in_status("VmSwap:") >= KIB);
    CHECK(after(contents("/proc/meminfo", PAGE), "SwapFree:") <= free_before - KIB);
    touched(pages);
    CHECK(field("/proc/self/stat", 12) >= PAGES && in_status("VmHWM:") > 100 * 4);
}

CASE(LINUX, a_process_can_be_read_by_its_id_until_it_has_gone)
{
    char path[40], *pages = map_pages(PAGES), line[32];
    snprintf(line, sizeof line, "%08x-%08x rw-p", (unsigned)pages, (unsigned)pages + PAGES * PAGE);
    pid_t child = IN_CHILD(pause());
    EQUAL(munmap(pages, PAGES * PAGE), 0);
    snprintf(path, sizeof path, "/proc/%d/maps", child);
    CHECK(strstr(contents(path, 7), line) && !strstr(contents("/proc/self/maps", 7), line));

    snprintf(path, sizeof path, "/proc/%d/stat", child);
    CHECK(field(path, 1) == (unsigned)child && field(path, 4) == (unsigned)getpid());
    CHECK(field(path, 38) == SIGCHLD && field(path, 52) == 0);
    while (!strstr(contents(path, 3), ") S "))
        sched_yield();
    EQUAL(kill(child, SIGKILL), 0);
    while (!strstr(contents(path, 3), ") Z "))
        sched_yield();
    int file = open(path, O_RDONLY);
    EQUAL(ending_of(child), -SIGKILL);
    FAILS(read(file, text, 1), ESRCH);
    FAILS(open(path, O_RDONLY), ENOENT);
    FAILS(open("/proc/self/meminfo", O_RDONLY), ENOENT);
}

CASE(LINUX, a_file_that_is_read_again_has_fresh_figures)
{
    int file = open("/proc/self/statm", O_RDONLY);
    CHECK(read(file, text, 100) > 0);
    long size = strtol(text, NULL, 10);
    map_pages(PAGES);
    CHECK(read(file, text, 100) == 0 && lseek(file, 0, SEEK_SET) == 0 && read(file, text, 100) > 0);
    EQUAL(strtol(text, NULL, 10), size + PAGES);
}

static long minor_faults_of_writing(char *pages)
{
    struct rusage before = {0}, after = {0};
    EQUAL(getrusage(RUSAGE_SELF, &before), 0);
    touched(pages);
    EQUAL(getrusage(RUSAGE_SELF, &after), 0);
    return after.ru_minflt - before.ru_minflt;
}

CASE(LINUX, mapping_a_resident_page_is_a_minor_fault)
{
    char *pages = touched(map_file(-1, PAGES * PAGE, MAP_SHARED | MAP_ANONYMOUS));
    EQUAL(ending_of(IN_CHILD({
              minor_faults_of_writing(map_pages(PAGES)); /* the code's own faults come here */
              EQUAL(minor_faults_of_writing(pages), PAGES);
              EQUAL(minor_faults_of_writing(pages), 0);
          })),
          0);
}
