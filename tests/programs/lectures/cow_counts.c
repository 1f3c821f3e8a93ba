/* Counts the faults of each step of copy-on-write, as a lecture demonstration does. */
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    PAGES = 100,
    PAGE = 4096
};
static volatile char buffer[PAGES * PAGE] __attribute__((aligned(PAGE)));

static long faults(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_minflt + usage.ru_majflt;
}

static long touch_all(int write)
{
    long before = faults();
    for (int i = 0; i < PAGES; i++)
        if (write)
            buffer[i * PAGE] = 1;
        else
            (void)buffer[i * PAGE];
    return faults() - before;
}

int main(void)
{
    touch_all(1);
    if (fork() == 0) {
        long reads = touch_all(0), writes = touch_all(1);
        printf("child reads %ld, child writes %ld\n", reads, writes);
        return 0;
    }
    wait(NULL);
    printf("parent writes %ld\n", touch_all(1));
}
