/* Writes and closes 30 small files, then loops over 24 pages, which fit in 64 frames. */
#include <fcntl.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

static volatile char pages[24][4096];

static long faults(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_minflt + usage.ru_majflt;
}

int main(void)
{
    static char data[2 * 4096] = "x";
    for (int i = 0; i < 30; i++) {
        char name[] = {'f', (char)('A' + i), 0};
        int fd = open(name, O_WRONLY | O_CREAT, 0600);
        write(fd, data, sizeof data), close(fd);
    }
    long before = faults();
    for (int round = 0; round < 200; round++)
        for (int i = 0; i < 24; i++)
            pages[i][0]++;
    long taken = faults() - before;
    printf(taken > 200 ? "FAILED: %ld faults in a loop over 24 pages\n" : "ok\n", taken);
    return taken > 200;
}
