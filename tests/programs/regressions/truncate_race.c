/* A private copy of a file's page is in swap. Its process faults on it and sleeps for a frame, and
 * another process truncates the file. The load must give the old word or SIGBUS, and never zero. */
#include <fcntl.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    PAGES = 64,
    WORDS = 1024,
    ROUNDS = 20
};
static sigjmp_buf escape;
static void on_bus(int signal)
{
    siglongjmp(escape, signal);
}

int main(void)
{
    static int page, zeroes;
    int fd = open("race.dat", O_RDWR | O_CREAT | O_TRUNC, 0600);
    unlink("race.dat");
    signal(SIGBUS, on_bus);
    for (int round = 0; round < ROUNDS; round++) {
        ftruncate(fd, PAGES * 4096);
        volatile int *p = mmap(0, PAGES * 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE, fd, 0);
        volatile int *go = mmap(0, 4096, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
        if (!fork()) {
            while (!*go)
                usleep(1000);
            usleep(1000 + 137 * round);
            _exit(ftruncate(fd, 0));
        }
        for (page = 0; page < PAGES; page++)
            p[page * WORDS] = 7;
        *go = 1;
        if (!sigsetjmp(escape, 1))
            for (page = 0; p[page * WORDS] == 7; page = (page + 1) % PAGES)
                p[page * WORDS + 1]++; /* so that each victim must be written */
        wait(0);
        if (!sigsetjmp(escape, 1)) { /* the file is empty now */
            int word = p[page * WORDS];
            if (!zeroes++)
                printf("round %d: page %d of an empty file reads %d, with no SIGBUS\n", round, page,
                       word);
        }
        munmap((void *)p, PAGES * 4096), munmap((void *)go, 4096);
    }
    printf(zeroes ? "FAILED in %d of %d rounds\n" : "ok\n", zeroes, ROUNDS);
    return zeroes != 0;
}
