/* Pins itself to CPU 0 before timing anything. Linux prints "pinned", status 0. */
#undef _GNU_SOURCE
#define _GNU_SOURCE /* NOLINT: it is how a program asks for CPU_SET */
#include <sched.h>
#include <stdio.h>
int main(void)
{
    cpu_set_t only;
    CPU_ZERO(&only);
    CPU_SET(0, &only);
    if (sched_setaffinity(0, sizeof only, &only)) {
        perror("pin");
        return 1;
    }
    puts("pinned");
    return 0;
}
