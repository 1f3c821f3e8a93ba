/* long_runs NAME ROUNDS: ordinary work that makes many references. The exit status is 0 only if
 * the results are right. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define ROWS    40
#define COLUMNS 1024

static volatile int table[ROWS][COLUMNS], total;

/* With `total`, each step uses three pages, so an exact run traps at every step. */
static void add_by_columns(int columns)
{
    for (int column = 0; column < columns; column++)
        for (int row = 0; row < ROWS; row++)
            for (int step = 0; step < 8; step++) {
                total += table[row][column % COLUMNS] & 1;
                if (row % 3 == 0) /* the other rows stay clean */
                    table[row][column % COLUMNS]++;
            }
}

static int columns(int rounds)
{
    add_by_columns(rounds);
    return table[0][0] != 8;
}

static int compare(const void *left, const void *right)
{
    return **(int *const *)left - **(int *const *)right;
}

/* Builds a search tree, and then sorts pointers to its nodes. */
static int tree(int rounds)
{
    struct node {
        int key, payload[16];
        struct node *left, *right;
    } *root = NULL, **nodes = malloc(rounds * sizeof(struct node *));
    for (int i = 0; i < rounds; i++) {
        struct node **link = &root;
        nodes[i] = calloc(1, sizeof **nodes);
        nodes[i]->key = rand() % 100000;
        while (*link)
            link = nodes[i]->key < (*link)->key ? &(*link)->left : &(*link)->right;
        *link = nodes[i];
    }
    qsort(nodes, rounds, sizeof(struct node *), compare);
    while (root && root->left)
        root = root->left;
    return !root || root->key != nodes[0]->key;
}

/* Each child changes its own copy of the table, and a counter that all share. */
static int children(int rounds, int at_once)
{
    volatile int *done =
        mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    add_by_columns(rounds);
    for (int i = 0; i < 2; i++) {
        if (fork() == 0) {
            add_by_columns(rounds);
            done[i] = table[0][0];
            _exit(0);
        }
        if (!at_once)
            wait(NULL);
    }
    while (wait(NULL) > 0)
        continue;
    return done[0] != 16 || done[1] != 16 || table[0][0] != 8;
}

/* Works for this many milliseconds. */
static int deadline(int rounds)
{
    while (clock() < rounds * (CLOCKS_PER_SEC / 1000))
        add_by_columns(1);
    return 0;
}

int main(int count, char **words)
{
    if (count != 3)
        return 2;
    int rounds = atoi(words[2]);
    if (strcmp(words[1], "columns") == 0)
        return columns(rounds);
    if (strcmp(words[1], "tree") == 0)
        return tree(rounds);
    if (strcmp(words[1], "deadline") == 0)
        return deadline(rounds);
    return children(rounds, strcmp(words[1], "together") == 0);
}
