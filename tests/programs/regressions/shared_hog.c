/* One child fills shared memory until memory runs out. Another only sleeps, with 80 pages. The
 * kernel must kill the first child, and not the second. */
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

static void use(int pages, int sharing)
{
    char *p = mmap(0, pages * 4096, PROT_READ | PROT_WRITE, MAP_ANONYMOUS | sharing, -1, 0);
    for (int i = 0; i < pages; i++)
        p[i * 4096] = 1;
}

int main(void)
{
    int status, small = fork();
    if (!small)
        use(80, MAP_PRIVATE), sleep(5), _exit(0);
    sleep(1);
    if (!fork())
        use(2000, MAP_SHARED), _exit(0);
    waitpid(small, &status, 0);
    puts(status ? "FAILED: the small process was killed" : "ok");
    return status != 0;
}
