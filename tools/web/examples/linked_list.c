/* Two lists of the same nodes. One follows their order in memory, so it finishes a page before it
 * starts the next. The other jumps about, as a list does after many insertions. */
#include <stdio.h>
#include <stdlib.h>

#define NODES 81
#define JUMP  4 /* it has no factor in common with NODES, so every node is visited */

struct node {
    struct node *next, *next_scattered;
    int value;
    char name[1012]; /* four nodes fill a page */
};

int main(void)
{
    struct node *nodes = malloc(NODES * sizeof *nodes);
    if (!nodes)
        return 1;
    for (int i = 0; i < NODES; i++) {
        int later = (i + JUMP) % NODES;
        nodes[i].value = i;
        nodes[i].next = i + 1 < NODES ? &nodes[i + 1] : NULL;
        nodes[i].next_scattered = later != 0 ? &nodes[later] : NULL;
    }

    int in_order = 0;
    for (struct node *node = nodes; node; node = node->next)
        in_order += node->value;

    int scattered = 0;
    for (struct node *node = nodes; node; node = node->next_scattered)
        scattered += node->value;

    printf("in order: %d, scattered: %d\n", in_order, scattered);
    free(nodes);
    return 0;
}
