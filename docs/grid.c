/* These two loops are in the wrong order. */
_Alignas(4096) int grid[2048][64]; /* 128 pages, of 16 rows each */

int main(void)
{
    for (int column = 0; column < 64; column++)
        for (int row = 0; row < 2048; row++)
            grid[row][column] = row + column;
}
