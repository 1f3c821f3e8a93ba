/* One process and its files: reading, writing, mapping, cutting short and removing them. */
#include "file_cases.h"
#include <sys/uio.h>

CASE(QEMU_I386, what_is_written_can_be_mapped_after_close_and_unlink)
{
    char *data = map_pages(FILE_PAGES);
    fill(data, FILE_SIZE, 1);
    int file = named_file(0);
    EQUAL(write(file, data, FILE_SIZE), FILE_SIZE);
    char *pages = map_file(file, FILE_SIZE, MAP_SHARED);
    CHECK(close(file) == 0 && unlink(own_name()) == 0);
    FAILS(open(own_name(), O_RDONLY), ENOENT);

    file = nameless_file(PAGE); /* the same name and descriptor, and another file */
    EQUAL(write(file, "other", 5), 5);
    CHECK(holds(pages, FILE_SIZE, 1));
    poke(pages);
    EQUAL(byte_at(file, 0), 'o');
}

CASE(QEMU_I386, stores_reach_the_file_and_munmap_ends_them)
{
    int file = nameless_file(FILE_SIZE);
    char *pages = map_file(file, FILE_SIZE, MAP_SHARED);
    fill(pages, FILE_SIZE, 2);
    EQUAL(munmap(pages, FILE_SIZE), 0);
    DIES(SIGSEGV, peek(pages + FILE_SIZE - 1));
    CHECK(file_holds(file, FILE_SIZE, 2) && size_of(file) == FILE_SIZE);
}

CASE(QEMU_I386, a_clean_page_never_overwrites_a_later_write)
{
    int file = nameless_file(PAGE);
    EQUAL(write(file, "old", 3), 3);
    char *page = map_file(file, PAGE, MAP_SHARED);
    EQUAL(*page, 'o');
    EQUAL(pwrite(file, "new", 3, 0), 3);
    EQUAL(munmap(page, PAGE), 0);
    crowd_out();
    EQUAL(byte_at(file, 0), 'n');
}

CASE(QEMU_I386, two_mappings_and_the_calls_agree_at_every_step)
{
    int file = nameless_file(FILE_SIZE);
    volatile char *whole = map_file(file, FILE_SIZE, MAP_SHARED);
    volatile char *half = mmap(NULL, FILE_SIZE / 2, READ_WRITE, MAP_SHARED, file, FILE_SIZE / 2);
    char model[FILE_PAGES] = {0};
    for (char step = 1; step < 120; step++) {
        size_t page = (size_t)random() % FILE_PAGES, at = page * PAGE + 4000;
        volatile char *other = at >= FILE_SIZE / 2 ? half + at - FILE_SIZE / 2 : whole + at;
        CHECK(*other == model[page] && whole[at] == model[page]);
        if (step % 3 == 0)
            EQUAL(pwrite(file, &step, 1, (off_t)at), 1);
        else
            *(step % 3 == 1 ? other : whole + at) = step;
        model[page] = step;
        CHECK(byte_at(file, at) == step && whole[at] == step && *other == step);
    }
}

CASE(QEMU_I386, a_shuffle_in_place_loses_nothing)
{
    int file = nameless_file(FILE_SIZE);
    char *pages = map_file(file, FILE_SIZE, MAP_SHARED), model[FILE_PAGES];
    for (size_t i = 0; i < FILE_PAGES; i++)
        pages[i * PAGE + i] = model[i] = (char)i;
    for (size_t i = 0; i < 2 * FILE_PAGES; i++) {
        size_t a = i % FILE_PAGES, b = (size_t)random() % FILE_PAGES;
        char moved = pages[a * PAGE + a], modelled = model[a];
        pages[a * PAGE + a] = pages[b * PAGE + b], model[a] = model[b];
        pages[b * PAGE + b] = moved, model[b] = modelled;
    }
    for (size_t i = 0; i < FILE_PAGES; i++)
        EQUAL(byte_at(file, i * PAGE + i), model[i]);
}

CASE(QEMU_I386, a_file_can_be_copied_within_its_own_mapping)
{
    int file = nameless_file(3 * PAGE);
    char *pages = map_file(file, 3 * PAGE, MAP_SHARED);
    fill(pages, PAGE, 3);
    crowd_out();
    EQUAL(pwrite(file, pages, PAGE, PAGE + 4), PAGE);
    CHECK(holds(pages + PAGE + 4, PAGE, 3));
    EQUAL(pread(file, pages + 2 * PAGE, PAGE, 0), PAGE);
    CHECK(holds(pages + 2 * PAGE, PAGE, 3));
}

CASE(QEMU_I386, one_buffer_can_be_every_part_of_a_vector)
{
    int file = nameless_file(0);
    struct iovec parts[FILE_PAGES];
    char *page = memset(map_pages(1), 'x', PAGE);
    for (size_t i = 0; i < FILE_PAGES; i++)
        parts[i] = (struct iovec){page, PAGE};
    EQUAL(writev(file, parts, FILE_PAGES), FILE_SIZE);
    CHECK(lseek(file, 0, SEEK_SET) == 0 && readv(file, parts, FILE_PAGES) == FILE_SIZE);
    EQUAL(byte_at(file, FILE_SIZE - 1), 'x');
}

CASE(QEMU_I386, a_private_mapping_follows_the_file_until_it_is_written)
{
    int file = nameless_file(2 * PAGE);
    char *shared = map_file(file, 2 * PAGE, MAP_SHARED),
         *own = map_file(file, 2 * PAGE, MAP_PRIVATE);
    shared[1] = 'a';
    CHECK(peek(own + 1) == 'a' && peek(own + PAGE) == 0);
    poke(own);
    shared[1] = shared[PAGE] = 'b';
    CHECK(peek(own + 1) == 'a' && peek(own + PAGE) == 'b');
    crowd_out();
    CHECK(own[0] == 1 && own[1] == 'a' && msync(own, 2 * PAGE, MS_SYNC) == 0);
    CHECK(munmap(own, 2 * PAGE) == 0 && byte_at(file, 0) == 0 && byte_at(file, 1) == 'b');
}

CASE(QEMU_I386, past_the_end_come_zeroes_and_then_sigbus)
{
    int file = nameless_file(100), empty = nameless_file(0);
    char *pages = map_file(file, 2 * PAGE, MAP_SHARED);
    CHECK(is_zero(pages, PAGE));
    poke(pages + 200);
    CHECK(msync(pages, PAGE, MS_SYNC) == 0 && size_of(file) == 100);
    DIES(SIGBUS, peek(pages + PAGE));
    DIES(SIGBUS, poke(map_file(file, 2 * PAGE, MAP_PRIVATE) + PAGE));
    DIES(SIGBUS, peek(map_file(empty, PAGE, MAP_SHARED)));
    FAILS(write(empty, pages + PAGE, 1), EFAULT);
    EQUAL(size_of(empty), 0);
    EQUAL(pwrite(file, "x", 1, PAGE), 1);
    EQUAL(pages[PAGE], 'x');
}

CASE(QEMU_I386, truncation_takes_pages_from_under_a_mapping)
{
    int file = nameless_file(FILE_SIZE);
    char *pages = map_file(file, FILE_SIZE, MAP_SHARED),
         *own = map_file(file, FILE_SIZE, MAP_PRIVATE);
    fill(pages, FILE_SIZE, 4);
    poke(own + 5 * PAGE);
    EQUAL(ftruncate(file, PAGE + 8), 0);
    CHECK(holds(pages, PAGE + 8, 4) && is_zero(pages + PAGE + 8, PAGE - 8));
    DIES(SIGBUS, peek(pages + 2 * PAGE));
    DIES(SIGBUS, peek(pages + FILE_SIZE - 1));
    DIES(SIGBUS, peek(own + 5 * PAGE));
    EQUAL(ftruncate(file, FILE_SIZE), 0);
    for (size_t page = 2; page < FILE_PAGES; page++)
        CHECK(pages[page * PAGE + 4] == 0 && own[page * PAGE] == 0);
}

static int grown_file;
static void *volatile bus_address;

static void grow_file(int number, siginfo_t *info, void *context)
{
    (void)number, (void)context;
    EQUAL(info->si_code, BUS_ADRERR);
    bus_address = info->si_addr;
    EQUAL(ftruncate(grown_file, 2 * PAGE), 0);
}

CASE(LINUX, a_handler_for_sigbus_can_grow_the_file)
{
    grown_file = nameless_file(0);
    char *pages = map_file(grown_file, 2 * PAGE, MAP_SHARED);
    sigaction(SIGBUS, &(struct sigaction){.sa_sigaction = grow_file, .sa_flags = SA_SIGINFO}, NULL);
    poke(pages + PAGE + 9);
    CHECK(bus_address == pages + PAGE + 9 && byte_at(grown_file, PAGE + 9) == 1);
}

CASE(QEMU_I386, a_mapping_has_only_the_rights_of_its_descriptor)
{
    close(named_file(PAGE));
    int reading = open(own_name(), O_RDONLY), writing = open(own_name(), O_WRONLY);
    EQUAL(unlink(own_name()), 0);
    FAILS(mmap(NULL, PAGE, READ_WRITE, MAP_SHARED, reading, 0), EACCES);
    FAILS(mmap(NULL, PAGE, PROT_READ, MAP_PRIVATE, writing, 0), EACCES);
    char *page = mmap(NULL, PAGE, PROT_READ, MAP_SHARED, reading, 0);
    FAILS(mprotect(page, PAGE, READ_WRITE), EACCES);
    DIES(SIGSEGV, poke(page));
    FAILS(read(reading, page, 1), EFAULT);
    poke(map_file(reading, PAGE, MAP_PRIVATE));
    EQUAL(byte_at(reading, 0), 0);
    FAILS(ftruncate(reading, 0), EINVAL);
    FAILS(read(writing, &reading, 1), EBADF);
}

static int in_data = 5;

CASE(QEMU_I386, bad_places_are_refused_and_a_hint_replaces_nothing)
{
    int file = nameless_file(2 * PAGE), on_stack = 6;
    char *first = map_file(file, 2 * PAGE, MAP_SHARED);
    FAILS(mmap(NULL, PAGE, PROT_READ, MAP_SHARED, 40, 0), EBADF);
    FAILS(mmap(NULL, 0, PROT_READ, MAP_SHARED, file, 0), EINVAL);
    FAILS(mmap(NULL, PAGE, PROT_READ, MAP_SHARED, file, 100), EINVAL);
    FAILS(mmap(first + 1, PAGE, PROT_READ, MAP_SHARED | MAP_FIXED, file, 0), EINVAL);
    void *taken[] = {(void *)fill, &in_data, &on_stack, first + PAGE};
    for (size_t i = 0; i < COUNT_OF(taken); i++) {
        void *hint = (void *)((uintptr_t)taken[i] & -PAGE);
        void *given = mmap(hint, PAGE, READ_WRITE, MAP_SHARED, file, 0);
        CHECK(given != MAP_FAILED && given != hint);
    }
    CHECK(peek(&in_data) == 5 && peek(&on_stack) == 6);
}

CASE(QEMU_I386, msync_checks_its_arguments_and_keeps_later_stores)
{
    int file = nameless_file(2 * PAGE);
    char *pages = map_file(file, 2 * PAGE, MAP_SHARED);
    FAILS(msync(pages + 1, PAGE, MS_SYNC), EINVAL);
    FAILS(msync(pages, PAGE, MS_SYNC | MS_ASYNC), EINVAL);
    poke(pages);
    EQUAL(msync(pages, 2 * PAGE, MS_SYNC | MS_INVALIDATE), 0);
    poke(pages + 1); /* the page is clean again, and this must be noticed */
    crowd_out();
    CHECK(fsync(file) == 0 && byte_at(file, 0) == 1 && byte_at(file, 1) == 1);
}

CASE(LINUX, msync_refuses_a_hole)
{
    FAILS(msync(map_pages(2), 3 * PAGE, MS_ASYNC), ENOMEM);
}

CASE(QEMU_I386, pieces_of_a_mapping_keep_their_places_in_the_file)
{
    int file = nameless_file(8 * PAGE);
    char *pages = map_file(file, 4 * PAGE, MAP_SHARED), *target = map_pages(6);
    poke(pages + 2 * PAGE);
    EQUAL(munmap(pages + PAGE, PAGE), 0);
    EQUAL(mremap(pages + 2 * PAGE, 2 * PAGE, 6 * PAGE, MREMAP_MAYMOVE | MREMAP_FIXED, target),
          target);
    EQUAL(mprotect(target + PAGE, PAGE, PROT_READ), 0);
    poke(target + 5 * PAGE + 1);
    poke(pages + 2);
    crowd_out();
    CHECK(target[0] == 1 && byte_at(file, 7 * PAGE + 1) == 1 && byte_at(file, 2) == 1);
}

CASE(QEMU_I386, holes_appends_and_renames)
{
    int file = named_file(0), log = open(own_name(), O_WRONLY | O_APPEND);
    char moved[40];
    snprintf(moved, sizeof moved, "%s.moved", own_name());
    FAILS(open(own_name(), O_RDWR | O_CREAT | O_EXCL, 0600), EEXIST);
    EQUAL(pwrite(file, "a", 1, 5000 * PAGE), 1);
    EQUAL(rename(own_name(), moved), 0);
    EQUAL(write(log, "b", 1), 1);
    CHECK(byte_at(file, 77 * PAGE) == 0 && byte_at(file, 5000 * PAGE + 1) == 'b');
    FAILS(unlink(own_name()), ENOENT);
    CHECK(open(moved, O_WRONLY | O_TRUNC) >= 0 && size_of(file) == 0 && unlink(moved) == 0);
}

CASE(QEMU_I386, the_devices_give_zeroes_and_take_anything)
{
    int zero = open("/dev/zero", O_RDWR), null = open("/dev/null", O_RDWR);
    char *pages = map_file(zero, 2 * PAGE, MAP_PRIVATE);
    fill(pages + PAGE, PAGE, 5);
    CHECK(is_zero(pages, PAGE) && is_zero(map_file(zero, 2 * PAGE, MAP_PRIVATE), 2 * PAGE));
    CHECK(write(null, pages, 2 * PAGE) == 2 * PAGE && read(null, pages, 1) == 0);
    CHECK(read(zero, pages + 3, 2 * PAGE - 3) == 2 * PAGE - 3 && is_zero(pages, 2 * PAGE));
    FAILS(mmap(NULL, PAGE, PROT_READ, MAP_SHARED, null, 0), ENODEV);
}

CASE(QEMU_I386, proc_self_maps_describes_a_mapping)
{
    char *pages = mmap(NULL, 2 * PAGE, PROT_READ, MAP_SHARED, named_file(4 * PAGE), PAGE);
    char wanted[64], line[400];
    snprintf(wanted, sizeof wanted, "%08x-%08x r--s 00001000 ", (unsigned)pages,
             (unsigned)pages + 2 * PAGE);
    int mappings = 0, stacks = 0;
    for (FILE *maps = fopen("/proc/self/maps", "r"); maps && fgets(line, sizeof line, maps);) {
        mappings += strncmp(line, wanted, strlen(wanted)) == 0 && strstr(line, own_name());
        stacks += strstr(line, "[stack]") != NULL;
    }
    CHECK(unlink(own_name()) == 0 && mappings == 1 && stacks == 1);
}
