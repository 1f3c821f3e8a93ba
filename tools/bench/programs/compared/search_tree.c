/* Counts random keys in a binary search tree. Almost every step goes to another page. */
#include <stdio.h>
#include <stdlib.h>

struct node {
    int key, count;
    struct node *left, *right;
};

static struct node *root;

int main(void)
{
    int repeats = 0;
    for (int i = 0; i < 10000; i++) {
        int key = rand() % 30000;
        struct node **link = &root;
        while (*link && (*link)->key != key)
            link = key < (*link)->key ? &(*link)->left : &(*link)->right;
        if (!*link)
            *link = calloc(1, sizeof **link);
        (*link)->key = key;
        repeats += (*link)->count++ > 0;
    }
    printf("%d\n", repeats);
}
