/* Reaches the manual's system calls through the C library's functions, which may use older or newer
 * calls than one expects. It prints what each gives, for comparison with qemu-i386. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/sysinfo.h>
#include <sys/time.h>
#include <sys/times.h>
#include <sys/uio.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define TRY(call)     printf("%s: %d\n", #call, (long)(call) == -1 ? errno : 0)
#define SHOW(value)   printf("%s: %ld\n", #value, (long)(value))
#define ROOM(type)    (&(type){0})
#define A_MILLISECOND (&(struct timespec){0, 1000000})

static void use_files(void)
{
    char name[] = "wrappers-XXXXXX", bytes[64];
    int file = mkstemp(name);
    SHOW(posix_fallocate(file, 0, 10000));
    SHOW(lseek(file, 0, SEEK_END));
    TRY(writev(file, &(struct iovec){name, 4}, 1));
    TRY(pread(file, bytes, 4, 10000));
    TRY(ftruncate(file, 5000) | truncate(name, 4096) | fsync(file) | fdatasync(file));
    TRY(chmod(name, 0700) | fchmod(file, 0700) | fchmodat(AT_FDCWD, name, 0700, 0));
    TRY(access(name, X_OK) | faccessat(AT_FDCWD, name, R_OK, AT_EACCESS));
    TRY(stat(name, ROOM(struct stat)) | lstat(name, ROOM(struct stat)));
    TRY(statvfs(name, ROOM(struct statvfs)) | fstatvfs(file, ROOM(struct statvfs)));
    TRY(readlink(name, bytes, sizeof bytes));
    TRY(dup3(file, 20, O_CLOEXEC) | dup2(file, 21) | fcntl(file, F_DUPFD_CLOEXEC, 22));
    TRY(poll(&(struct pollfd){file, POLLIN}, 1, 1));
    TRY(rename(name, "renamed") | renameat(AT_FDCWD, "renamed", AT_FDCWD, name));
    TRY(remove(name));
    SHOW(tmpfile() != NULL);
    SHOW(getcwd((char[4096]){0}, 4096) != NULL);
    TRY(memfd_create("name", MFD_CLOEXEC));
    TRY(shm_open(name, O_RDWR | O_CREAT | O_EXCL, 0600));
    TRY(shm_unlink(name));
}

static void use_memory(void)
{
    char *page = mmap(NULL, 4096, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    TRY(mprotect(page, 4096, PROT_READ | PROT_WRITE) | msync(page, 4096, MS_SYNC));
    TRY(mlock(page, 4096) | munlock(page, 4096) | mlockall(MCL_FUTURE) | munlockall());
    TRY(mincore(page, 4096, ROOM(unsigned char)) | madvise(page, 4096, MADV_DONTNEED));
    SHOW(posix_madvise(page, 4096, POSIX_MADV_RANDOM));
    TRY(munmap(mremap(page, 4096, 8192, MREMAP_MAYMOVE), 8192));
}

static void do_nothing(int number)
{
    (void)number;
}

static void use_signals(void)
{
    sigset_t all, none;
    TRY(sigfillset(&all) | sigemptyset(&none) | sigprocmask(SIG_BLOCK, &all, NULL));
    TRY(signal(SIGALRM, do_nothing));
    TRY(raise(SIGUSR1) | sigpending(ROOM(sigset_t)));
    SHOW(sigtimedwait(&all, NULL, A_MILLISECOND));
    TRY(sigqueue(getpid(), SIGUSR2, (union sigval){0}));
    SHOW(sigwaitinfo(&all, NULL));
    TRY(setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {0, 1000}}, NULL));
    TRY(sigsuspend(&none));
    TRY(getitimer(ITIMER_REAL, ROOM(struct itimerval)) | sigaltstack(NULL, ROOM(stack_t)));
    SHOW(alarm(0));
}

static void ask_questions(void)
{
    TRY(nanosleep(A_MILLISECOND, NULL) | clock_nanosleep(CLOCK_REALTIME, 0, A_MILLISECOND, NULL));
    TRY(clock_gettime(CLOCK_BOOTTIME, ROOM(struct timespec)) | clock_getres(CLOCK_REALTIME, NULL));
    TRY(gettimeofday(ROOM(struct timeval), NULL) | time(NULL) | clock() | times(ROOM(struct tms)));
    TRY(getrusage(RUSAGE_SELF, ROOM(struct rusage)) | getrlimit(RLIMIT_AS, ROOM(struct rlimit)));
    TRY(sysinfo(ROOM(struct sysinfo)) | uname(ROOM(struct utsname)) | getrandom(ROOM(int), 4, 0));
    TRY(setuid(getuid()) | setgid(getegid()) | sched_yield() | sched_getcpu());
    cpu_set_t processors;
    TRY(sched_getaffinity(0, sizeof processors, &processors));
    TRY(sched_setaffinity(0, sizeof processors, &processors));
}

int main(void)
{
    use_files();
    use_memory();
    use_signals();
    ask_questions();
    if (fork() == 0)
        _exit(3);
    int status = 0;
    TRY(wait4(-1, &status, WUNTRACED, ROOM(struct rusage)));
    SHOW(status);
}
