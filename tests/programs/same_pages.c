/* Four processes write the same shared pages in the same order, so that their faults overlap. */
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define PAGES 48

int main(void)
{
    volatile char *pages =
        mmap(NULL, PAGES * 4096, PROT_READ | PROT_WRITE, MAP_ANONYMOUS | MAP_SHARED, -1, 0);
    if (pages == MAP_FAILED || fork() < 0 || fork() < 0)
        return 1;
    for (int turn = 0; turn < 4 * PAGES; turn++)
        pages[turn % PAGES * 4096]++;
    while (wait(NULL) > 0)
        continue;
    return 0;
}
