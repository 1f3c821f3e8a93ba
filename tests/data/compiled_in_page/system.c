/* The system calls of a course on operating systems, as the C library makes them. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static char *guarded;
static volatile long touched = -1, signals;

static void open_page(int number, siginfo_t *info, void *context)
{
    touched = (char *)info->si_addr - guarded;
    mprotect(guarded, 4096, PROT_READ | PROT_WRITE);
}

static void count(int number)
{
    signals++;
}

int main(void)
{
    guarded = mmap(NULL, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = open_page, .sa_flags = SA_SIGINFO},
              NULL);
    guarded[123] = 1;
    signal(SIGUSR1, count);
    raise(SIGUSR1);
    kill(getpid(), SIGUSR1);
    printf("%ld %ld %ld %d\n", touched, signals, sysconf(_SC_PAGESIZE), getpagesize());
    fflush(stdout);

    int ends[2], status, own = 1;
    int *shared = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (pipe(ends) != 0)
        return 1;
    if (fork() == 0) {
        *shared = own = 2;
        exit(write(ends[1], "child", 6));
    }
    char heard[8] = "";
    wait(&status);
    printf("%d %d %d %d ", (int)read(ends[0], heard, sizeof heard), WEXITSTATUS(status), *shared,
           own);
    puts(heard);

    int file = open("mapped", O_RDWR | O_CREAT, 0600);
    printf("%d ", ftruncate(file, 8192));
    char *mapped = mmap(NULL, 8192, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    strcpy(mapped + 4096, "kept\n");
    printf("%d ", msync(mapped, 8192, MS_SYNC) + munmap(mapped, 8192));
    struct stat facts;
    fstat(file, &facts);
    FILE *stream = fopen("mapped", "r");
    fseek(stream, 4096, SEEK_SET);
    printf("%d %s", (int)facts.st_size, fgets(heard, sizeof heard, stream));

    struct rusage usage;
    struct rlimit limit;
    struct timespec now;
    struct timeval day;
    printf("%d ", getrusage(RUSAGE_SELF, &usage));
    printf("%d %d %d %d %d %d\n", usage.ru_minflt > 0, getrlimit(RLIMIT_STACK, &limit),
           clock_gettime(CLOCK_MONOTONIC, &now), gettimeofday(&day, NULL), usleep(1000),
           unlink("mapped"));
    return 0;
}
