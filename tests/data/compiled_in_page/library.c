/* The parts of C and of its library that a student's program is likely to use. */
#include <alloca.h>
#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

struct point {
    double x, y;
    unsigned flag : 1;
};

static struct point halved(struct point point)
{
    return (struct point){point.x / 2, point.y / 2, .flag = 1};
}

static int ascending(const void *left, const void *right)
{
    return *(const int *)left - *(const int *)right;
}

static double mean(int count, ...)
{
    va_list values;
    double sum = 0;
    va_start(values, count);
    for (int i = 0; i < count; i++)
        sum += va_arg(values, double);
    va_end(values);
    return sum / count;
}

__attribute__((constructor)) static void first(void)
{
    puts("before main");
}

static void last(void)
{
    puts("after main");
}

static void numbers(int one)
{
    uint64_t large = UINT64_MAX / (7 * one);
    int64_t negative = -(int64_t)large;
    printf("%" PRIu64 " %" PRIx64 " %" PRIx64 "\n", large % 1000003, large << (35 * one),
           large >> (3 * one));
    printf("%" PRId64 " %" PRId64 " %" PRId64 "\n", negative / 12345, negative % 12345,
           negative >> (40 * one));
    printf("%.0f %.0f %" PRIu64 " %d\n", (double)(large * 5), (float)large,
           (uint64_t)(1.5e19 * one), (int)(-2.75 * one));
    printf("%d %d %d\n", __builtin_popcountll(large), __builtin_ctz(40 * one), __builtin_clz(one));
    printf("%.10f %.10g %e %.6f\n", sqrt(2.0 * one), pow(1.5, 20.5 * one), exp(one), sin(one));
    printf("%.6f %g %g %ld %.5f\n", log(10.0 * one), floor(-2.5 * one), fmod(7.5, 2 * one),
           lround(2.5 * one), atan2(one, 2) + M_PI);
    printf("%g %g %d %d %d\n", DBL_MAX, INFINITY, !!isnan(NAN), INT_MIN, (int)sizeof(long));
    printf("%g %g\n", halved((struct point){3, 5}).y, mean(3, 1.0, 2.0, 4.5));
}

int main(int count, char **words)
{
    atexit(last);
    numbers(count - 1);

    int length = atoi(words[1]), sized[length], *counted = alloca(length * sizeof(int));
    for (int i = 0; i < length; i++)
        counted[i] = sized[i] = i * 7919 % 101;
    qsort(sized, length, sizeof(int), ascending);
    printf("%d %d %d\n", sized[0], sized[length - 1], counted[5]);

    char *text = strdup("page,frame;12.5"), line[64];
    double parsed;
    assert(sscanf(strchr(text, ';'), ";%lf", &parsed) == 1);
    text = realloc(text, 1 << 20);
    snprintf(line, sizeof line, "%-6s|%c|%5.1f", strtok(text, ","), toupper('w'), parsed);
    puts(line);
    free(text);

    time_t moment = 1000000000;
    strftime(line, sizeof line, "%Y-%m-%d %H:%M:%S", gmtime(&moment));
    printf("%s %d %d\n", line, time(NULL) != -1, clock() != -1);
    bool is_missing = !fopen("no such file", "r") && errno == ENOENT;
    printf("%d %s\n", is_missing, strerror(errno));

    static jmp_buf place;
    if (!setjmp(place))
        longjmp(place, 1);
    return 3;
}
