/* Builds a linked list and frees it, several times. It does little but call malloc and free, which
 * is the worst case for a profile. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

struct node {
    struct node *next;
    uint32_t value;
};

int main(void)
{
    uint32_t sum = 0;
    for (int round = 0; round < 10; round++) {
        struct node *list = NULL;
        for (uint32_t i = 0; i < 100000; i++) {
            struct node *node = malloc(sizeof *node);
            if (!node)
                abort();
            *node = (struct node){list, i};
            list = node;
        }
        for (struct node *next; list; list = next) {
            next = list->next;
            sum += list->value;
            free(list);
        }
    }
    printf("%u\n", sum);
}
