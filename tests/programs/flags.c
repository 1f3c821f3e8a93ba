/* A flag or an argument either has its effect or gives an error. */
#include "file_cases.h"
#include <linux/futex.h>
#include <sys/random.h>
#include <sys/statvfs.h>
#include <time.h>

#define NO_PROCESS INT32_MAX

CASE(QEMU_I386, the_flags_of_an_open_file_can_be_read_and_changed)
{
    const int shown = O_ACCMODE | O_APPEND | O_NONBLOCK | O_SYNC;
    int file = open(own_name(), O_RDWR | O_CREAT | O_NONBLOCK | O_DSYNC | O_NOFOLLOW, 0600);
    EQUAL(unlink(own_name()), 0);
    EQUAL(fcntl(file, F_GETFL) & shown, O_RDWR | O_NONBLOCK | O_DSYNC);
    EQUAL(syscall(SYS_fcntl, file, F_SETFL, O_APPEND), 0);
    EQUAL(fcntl(file, F_GETFL) & shown, O_RDWR | O_APPEND | O_DSYNC);
}

CASE(QEMU_I386, o_path_only_names_a_file)
{
    close(named_file(4));
    int file = open(own_name(), O_PATH | O_RDWR | O_TRUNC);
    CHECK(unlink(own_name()) == 0 && size_of(dup(file)) == 4);
    FAILS(read(file, (char[1]){0}, 1), EBADF);
    FAILS(ftruncate(file, 0), EBADF);
    FAILS(lseek(file, 0, SEEK_SET), EBADF);
    FAILS(mmap(NULL, PAGE, PROT_READ, MAP_PRIVATE, file, 0), EBADF);
    EQUAL(close(file), 0);
}

CASE(TRAP14, o_sync_writes_to_the_disk_at_once)
{
    struct rusage before, after;
    int file = open("/tmp", O_TMPFILE | O_RDWR | O_SYNC, 0600);
    EQUAL(getrusage(RUSAGE_SELF, &before), 0);
    for (int i = 0; i < 50; i++)
        EQUAL(write(file, "x", 1), 1);
    EQUAL(getrusage(RUSAGE_SELF, &after), 0);
    CHECK(after.ru_nvcsw - before.ru_nvcsw >= 50); /* each write waited */
}

CASE(LINUX, what_linux_refuses_is_refused)
{
    char buffer[256];
    FAILS(syscall(SYS_fstatat64, AT_FDCWD, WORDS_FILE, buffer, 1), EINVAL);
    FAILS(syscall(SYS_statx, AT_FDCWD, WORDS_FILE, 1, 0, buffer), EINVAL);
    FAILS(syscall(SYS_statx, AT_FDCWD, WORDS_FILE, 0, 1u << 31, buffer), EINVAL);
    FAILS(syscall(SYS_faccessat2, AT_FDCWD, WORDS_FILE, F_OK, 1), EINVAL);
    FAILS(open("/tmp", O_TMPFILE | O_RDONLY, 0600), EINVAL);
    FAILS(memfd_create("name", 0x100), EINVAL);
    FAILS(lseek(open("/dev/null", O_RDONLY), 0, 99), EINVAL);
    FAILS(waitpid(-1, NULL, WEXITED), EINVAL);
    FAILS(getrandom(buffer, 1, 0x100), EINVAL);
    FAILS(getrandom(buffer, 1, GRND_RANDOM | GRND_INSECURE), EINVAL);
    FAILS(clock_gettime(10, (void *)buffer), EINVAL);
    FAILS(prlimit(NO_PROCESS, RLIMIT_STACK, NULL, (void *)buffer), ESRCH);
    FAILS(sched_getaffinity(NO_PROCESS, sizeof buffer, (void *)buffer), ESRCH);
    FAILS(sched_setaffinity(0, sizeof(cpu_set_t), &(cpu_set_t){0}), EINVAL);
    FAILS(mmap(NULL, PAGE, PROT_READ, MAP_PRIVATE | MAP_HUGETLB, open_words(), 0), EINVAL);
    FAILS(mmap(NULL, PAGE, PROT_READ, MAP_PRIVATE | MAP_GROWSDOWN, open_words(), 0), EINVAL);
    FAILS(mmap(NULL, PAGE, PROT_READ, MAP_SHARED_VALIDATE | MAP_SYNC, open_words(), 0), EOPNOTSUPP);
}

CASE(TRAP14, what_is_not_implemented_is_refused)
{
    FAILS(open(own_name(), O_RDWR | O_CREAT | O_DIRECT, 0600), EINVAL);
    FAILS(open(own_name(), O_RDWR | O_CREAT | O_ASYNC, 0600), EINVAL);
    FAILS(open(own_name(), O_RDWR | O_CREAT | 1 << 30, 0600), EINVAL);
    FAILS(access(own_name(), F_OK), ENOENT);
    FAILS(fcntl(open_words(), F_SETFL, O_DIRECT), EINVAL);
    FAILS(fcntl(1, F_SETFL, O_ASYNC), EINVAL);
    FAILS(memfd_create("name", MFD_HUGETLB), EINVAL);
    FAILS(fallocate(nameless_file(PAGE), FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 0, PAGE),
          EOPNOTSUPP);
    FAILS(chmod("/dev/null", 0600), EPERM);
    FAILS(chmod("bin/scan", 0600), EROFS);
    FAILS(mmap(NULL, 4 << 20, READ_WRITE, ANONYMOUS | MAP_HUGETLB, -1, 0), ENOMEM);
    FAILS(mmap(NULL, PAGE, READ_WRITE, ANONYMOUS | MAP_GROWSDOWN, -1, 0), EINVAL);
    FAILS(mmap(NULL, PAGE, READ_WRITE, ANONYMOUS | MAP_SYNC, -1, 0), EINVAL);
    FAILS(mmap(NULL, PAGE, READ_WRITE | PROT_GROWSDOWN, ANONYMOUS, -1, 0), EINVAL);
    FAILS(mremap(map_pages(1), PAGE, PAGE, MREMAP_MAYMOVE | MREMAP_DONTUNMAP, NULL), EINVAL);
    FAILS(madvise(map_pages(1), PAGE, MADV_HUGEPAGE), EINVAL);
    FAILS(syscall(SYS_clone, CLONE_FILES | SIGCHLD, 0, 0, 0, 0), ENOSYS);
}

CASE(LINUX, harmless_flags_of_mmap_are_accepted)
{
    unsigned char resident = 1;
    poke(map_file(-1, PAGE, ANONYMOUS | MAP_NORESERVE | MAP_STACK | MAP_DENYWRITE));
    char *page = map_file(-1, PAGE, ANONYMOUS | MAP_POPULATE | MAP_NONBLOCK);
    CHECK(mincore(page, PAGE, &resident) == 0 && !resident);
}

CASE(QEMU_I386, fallocate_lengthens_a_file_and_keeps_its_contents)
{
    int file = nameless_file(0);
    EQUAL(write(file, "ab", 2), 2);
    EQUAL(fallocate(file, 0, 1, 3 * PAGE), 0);
    EQUAL(fallocate(file, 0, 0, 10), 0);
    CHECK(size_of(file) == 3 * PAGE + 1 && byte_at(file, 1) == 'b' && byte_at(file, 3 * PAGE) == 0);
    FAILS(fallocate(file, 0, 0, 0), EINVAL);
    FAILS(fallocate(file, 0, -1, 1), EINVAL);
    FAILS(fallocate(open_words(), 0, 0, 1), EBADF);
}

/* The tests give a disk of 2 MiB. */
CASE(TRAP14, fallocate_reserves_room_on_the_disk)
{
    static char page[PAGE];
    struct statvfs disk;
    int reserved = nameless_file(0), other = nameless_file(0);
    FAILS(fallocate(reserved, 0, 0, 4 << 20), ENOSPC);
    EQUAL(size_of(reserved), 0);
    EQUAL(fallocate(reserved, 0, 0, FILE_SIZE), 0);
    CHECK(fstatvfs(other, &disk) == 0 && disk.f_blocks == 511 && disk.f_bavail > 200);
    while (write(other, page, PAGE) > 0)
        continue;
    CHECK(errno == ENOSPC && statvfs(".", &disk) == 0 && disk.f_bavail < 32);
    fill(map_file(reserved, FILE_SIZE, MAP_SHARED), FILE_SIZE, 1);
}

static volatile int caught;

static void count_signal(int number)
{
    caught += number == SIGUSR1;
}

CASE(QEMU_I386, the_old_signal_calls_share_the_state_of_the_new)
{
    const unsigned usr1 = 1u << (SIGUSR1 - 1);
    unsigned old = 0, action[4] = {0};
    sigset_t set;
    CHECK(sigemptyset(&set) == 0 && sigaddset(&set, SIGRTMIN + 3) == 0);
    EQUAL(sigprocmask(SIG_SETMASK, &set, NULL), 0);
    CHECK(signal(SIGUSR1, count_signal) == SIG_DFL);
    CHECK(syscall(SYS_sigaction, SIGUSR1, NULL, action) == 0 &&
          action[0] == (unsigned)count_signal);

    EQUAL(syscall(SYS_sigprocmask, SIG_BLOCK, &usr1, NULL), 0);
    CHECK(sigprocmask(SIG_BLOCK, NULL, &set) == 0 && sigismember(&set, SIGUSR1));
    CHECK(raise(SIGUSR1) == 0 && syscall(SYS_sigpending, &old) == 0 && old == usr1 && !caught);
    FAILS(syscall(SYS_sigprocmask, 7, &usr1, NULL), EINVAL);
    CHECK(syscall(SYS_sigprocmask, SIG_UNBLOCK, &usr1, &old) == 0 && old == usr1 && caught == 1);
}

CASE(LINUX, the_old_signal_calls_leave_real_time_signals_alone)
{
    const unsigned usr1 = 1u << (SIGUSR1 - 1);
    sigset_t set;
    CHECK(sigemptyset(&set) == 0 && sigaddset(&set, SIGRTMIN + 3) == 0);
    EQUAL(sigprocmask(SIG_SETMASK, &set, NULL), 0);
    EQUAL(syscall(SYS_sigprocmask, SIG_SETMASK, &usr1, NULL), 0);
    CHECK(sigprocmask(SIG_BLOCK, NULL, &set) == 0 && sigismember(&set, SIGRTMIN + 3));

    EQUAL(syscall(SYS_signal, SIGUSR1, count_signal), SIG_DFL);
    EQUAL(raise(SIGUSR1), 0);
    FAILS(sigsuspend(&(sigset_t){0}), EINTR);
    CHECK(caught == 1 && signal(SIGUSR1, SIG_IGN) == SIG_DFL);
}

CASE(LINUX, sigaction_does_not_keep_a_flag_that_it_does_not_know)
{
    const int unknown = 0x400;
    struct sigaction action = {.sa_handler = count_signal, .sa_flags = SA_RESTART | unknown};
    CHECK(sigaction(SIGUSR1, &action, NULL) == 0 && sigaction(SIGUSR1, NULL, &action) == 0);
    EQUAL(action.sa_flags & (SA_RESTART | unknown), SA_RESTART);
}

CASE(LINUX, clone_chooses_the_signal_that_the_parent_gets)
{
    signal(SIGUSR1, count_signal);
    pid_t child = syscall(SYS_clone, SIGUSR1, 0, 0, 0, 0);
    if (child == 0)
        _exit(0);
    FAILS(waitpid(child, NULL, 0), ECHILD);
    CHECK(waitpid(child, NULL, __WALL) == child && caught == 1);
}

CASE(LINUX, the_parent_of_vfork_waits)
{
    int file = nameless_file(0);
    pid_t child = syscall(SYS_clone, CLONE_VFORK | SIGCHLD, 0, 0, 0, 0);
    if (child == 0)
        _exit(usleep(30000) != 0 || write(file, "x", 1) != 1);
    CHECK(size_of(file) == 1 && ending_of(child) == 0);
}

static long futex(int *word, int operation, int value, unsigned bits)
{
    return syscall(SYS_futex, word, operation, value, NULL, NULL, bits);
}

CASE(LINUX, a_wake_reaches_only_those_that_it_names)
{
    int *word = (int *)map_file(-1, 2 * PAGE, MAP_SHARED | MAP_ANONYMOUS);
    pid_t children[2];
    for (size_t i = 0; i < COUNT_OF(children); i++)
        children[i] = IN_CHILD(EQUAL(futex(word, FUTEX_WAIT_BITSET, 0, 1), 0));
    for (int woken = 0; woken < 2; woken += futex(word, FUTEX_WAKE, 1, 0)) {
        usleep(20000);
        EQUAL(futex(word + PAGE / sizeof *word, FUTEX_WAKE, 2, 0), 0);
        EQUAL(futex(word, FUTEX_WAKE_BITSET, 2, 2), 0);
    }
    CHECK(ending_of(children[0]) == 0 && ending_of(children[1]) == 0);
}

/* The two processes share one position, and the writer sleeps many times in each call. */
CASE(QEMU_I386, a_seek_waits_for_a_write_that_is_under_way)
{
    int file = nameless_file(0);
    pid_t writer = IN_CHILD(for (int i = 0; i < 3; i++) {
        EQUAL(write(file, map_pages(FILE_PAGES), FILE_SIZE), FILE_SIZE);
    });
    for (off_t end = 0; end < (off_t)(3 * FILE_SIZE); sched_yield()) {
        end = lseek(file, 0, SEEK_END);
        EQUAL(end % FILE_SIZE, 0);
    }
    EQUAL(ending_of(writer), 0);
}
