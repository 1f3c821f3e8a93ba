/* Faults inside the C library and inside system calls. The program counts each line's faults by
 * itself, with getrusage, and prints them at the end. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#define SIZE (96 * 4096)

static char table[SIZE];

/* The call is made in place, so that the counting brings in no page of its own. */
#define FAULTS_SO_FAR(count)                                                                       \
    do {                                                                                           \
        struct rusage usage = {0};                                                                 \
        int call = 77;                                                                             \
        __asm__ volatile("int $0x80" : "+a"(call) : "b"(RUSAGE_SELF), "c"(&usage) : "memory");     \
        (count) = usage.ru_minflt + usage.ru_majflt;                                               \
    } while (0)

#define COUNTED(statement)                                                                         \
    do {                                                                                           \
        long before, after;                                                                        \
        FAULTS_SO_FAR(before);                                                                     \
        statement;                                                                                 \
        FAULTS_SO_FAR(after);                                                                      \
        lines[steps] = __LINE__;                                                                   \
        faults[steps++] = after - before;                                                          \
    } while (0)

#define COMPARE(a, b) (*(const int *)(a) - *(const int *)(b))

/* clang-format off */
static int compare(const void *a, const void *b) { return COMPARE(a, b); } /* part of qsort */
static void scatter(int *to) { for (int i = 0; i < SIZE / 4; i++) to[i] = i * 7919 % 10007; }
/* clang-format on */

int main(void)
{
    long lines[8], faults[8], steps = 0;
    char *first = malloc(SIZE); /* first */
    int *second = malloc(SIZE); /* second */
    int zeroes = open("/dev/zero", O_RDONLY);
    ssize_t got;

    COUNTED(memset(first, 1, SIZE));
    COUNTED(memcpy(table, first, SIZE));
    scatter(second);
    COUNTED(qsort(second, SIZE / 4, sizeof *second, compare));
    COUNTED(got = read(zeroes, first, SIZE));

    for (int i = 0; i < steps; i++)
        printf("%ld %ld\n", lines[i], faults[i]);
    int wrong = got != SIZE || first[SIZE - 1] || !table[SIZE - 1] || second[0];
    free(first);
    free(second);
    return wrong;
}
