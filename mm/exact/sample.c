/* With K accessible pages, a program traps about as often as LRU faults with K frames. One LRU
 * stack gives that number for every K. */
#include "mm/exact/sample.h"

#define SAMPLE_REFERENCES 1024
#define LEAST_ACCESSIBLE  3  /* the code, the stack and some data */
#define REFERENCES_A_TRAP 24 /* a saving that is large enough */

static struct sample {
    unsigned references, depth;
    page_t stack[MOST_ACCESSIBLE];       /* the most recently used page is first */
    unsigned traps[MOST_ACCESSIBLE + 1]; /* for each number of accessible pages */
} sample;

void sample_begin(void)
{
    sample = (struct sample){0};
}

bool sample_is_complete(void)
{
    return sample.references == SAMPLE_REFERENCES;
}

void sample_add(page_t name)
{
    if (sample_is_complete())
        return;
    sample.references++;
    unsigned place = 0;
    while (place < sample.depth && sample.stack[place] != name)
        place++;
    if (place == sample.depth && sample.depth < MOST_ACCESSIBLE)
        sample.depth++; /* the stack starts empty, which is not the program's doing */
    else
        for (unsigned pages = 0; pages <= place; pages++)
            sample.traps[pages]++;

    for (place = MIN(place, MOST_ACCESSIBLE - 1); place > 0; place--)
        sample.stack[place] = sample.stack[place - 1];
    sample.stack[0] = name;
}

/* A program that jumps about, as in a search tree, traps often with any number of pages. For it, we
 * accept one and a half times the fewest traps. */
unsigned sample_pages_needed(void)
{
    unsigned enough =
        MAX(SAMPLE_REFERENCES / REFERENCES_A_TRAP, sample.traps[MOST_ACCESSIBLE] * 3 / 2);
    unsigned pages = LEAST_ACCESSIBLE;
    while (sample.traps[pages] > enough)
        pages++;
    return pages;
}
