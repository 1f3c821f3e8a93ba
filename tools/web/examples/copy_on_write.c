/* After fork(), the parent and the child share their pages. The child can read them as they are.
 * Its first write to a page faults, and the kernel then gives it a copy of that page. */
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#define PAGES 4

static _Alignas(4096) int data[PAGES][1024]; /* each row fills one page */

static int sum(void)
{
    int total = 0;
    for (int page = 0; page < PAGES; page++)
        total += data[page][0];
    return total;
}

int main(void)
{
    for (int page = 0; page < PAGES; page++)
        data[page][0] = 1;

    pid_t child = fork();
    if (child < 0) {
        perror("fork");
        return 1;
    }
    if (child == 0) {
        int before = sum();
        for (int page = 0; page < PAGES; page++)
            data[page][0] = 100;
        printf("the child saw %d, and now sees %d\n", before, sum());
        return 0;
    }

    waitpid(child, NULL, 0);
    printf("the parent still sees %d\n", sum());
    return 0;
}
