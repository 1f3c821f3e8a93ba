/* Keeps 2,500 buffers, each grown once with realloc. It touches one page of each (10 MB in all). */
#include <stdio.h>
#include <stdlib.h>

enum {
    BUFFERS = 2500
};
static char *kept[BUFFERS], *neighbour;

int main(void)
{
    for (int i = 0; i < BUFFERS; i++) {
        char *p = kept[i] = malloc(140000);
        if (i == 0 && !(neighbour = malloc(140000))) /* so that realloc has to move the block */
            return 1;
        p[0] = (char)i;
        if (!(kept[i] = realloc(p, 300000)))
            return printf("FAILED: realloc %d\n", i), 1;
    }
    for (int i = 0; i < BUFFERS; i++)
        if (kept[i][0] != (char)i)
            return puts("FAILED"), 1;
    return puts("ok"), 0;
}
