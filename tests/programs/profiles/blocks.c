/* Blocks of each kind, and a fork. Each loop touches 64 pages that are not in 24 frames. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define PAGES 64
#define SIZE  (PAGES * 4096)

static volatile char *keys[PAGES], *values[PAGES];
static volatile char flush[SIZE];

static void touch(volatile char *block)
{
    for (int i = 0; i < PAGES; i++)
        block[i * 4096 + 2048] = 1; /* touch */
}

int main(void)
{
    for (int i = 0; i < PAGES; i++) {
        keys[i] = malloc(2040);   /* keys */
        values[i] = malloc(2040); /* values */
    }
    char *grown = malloc(16), *zeroed = calloc(PAGES, 4096); /* zeroed */
    char *larger = realloc(grown, SIZE);                     /* larger */
    void *aligned = NULL;
    int failed = posix_memalign(&aligned, 4096, SIZE);                      /* aligned */
    char *mapped = mmap(NULL, SIZE, 3, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0); /* mapped */
    if (failed || !larger)
        abort();
    touch(zeroed);
    touch(larger);
    touch(aligned);
    touch(mapped);

    int sum = 0;
    if (fork() == 0) {
        for (int i = 0; i < PAGES; i++)
            values[i][100] = 2; /* the child writes values */
        _exit(0);
    }
    wait(NULL);
    touch(flush);
    for (int i = 0; i < PAGES; i++)
        sum += keys[i][100]; /* the parent reads keys */
    free(zeroed);
    free(larger);
    free(aligned);
    return sum;
}
