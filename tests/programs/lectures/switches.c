/* Five sleeps give up the CPU five times. Linux prints at least 5. */
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>
int main(void)
{
    struct rusage a, b;
    getrusage(RUSAGE_SELF, &a);
    for (int i = 0; i < 5; i++)
        usleep(20000);
    getrusage(RUSAGE_SELF, &b);
    printf("%ld\n", b.ru_nvcsw - a.ru_nvcsw);
    return 0;
}
