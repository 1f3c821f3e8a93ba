/* The same sum, twice. Each row of the table fills one page. The first loop finishes a row before
 * it starts the next. The second loop moves to another page at every step. */
#include <stdio.h>

#define ROWS    20
#define COLUMNS 1024 /* 1,024 ints are 4,096 bytes */
#define USED    4    /* how many columns the sums use */

static _Alignas(4096) int table[ROWS][COLUMNS];

int main(void)
{
    for (int row = 0; row < ROWS; row++)
        for (int column = 0; column < USED; column++)
            table[row][column] = row + column;

    int by_rows = 0;
    for (int row = 0; row < ROWS; row++)
        for (int column = 0; column < USED; column++)
            by_rows += table[row][column];

    int by_columns = 0;
    for (int column = 0; column < USED; column++)
        for (int row = 0; row < ROWS; row++)
            by_columns += table[row][column];

    printf("by rows: %d, by columns: %d\n", by_rows, by_columns);
    return 0;
}
