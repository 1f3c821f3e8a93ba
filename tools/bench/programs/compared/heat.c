/* Heat spreads through a plate: at each step, a point takes the mean of its four neighbours. */
#include <stdio.h>

#define SIDE 150

static double now[SIDE][SIDE], next[SIDE][SIDE];

int main(void)
{
    for (int i = 0; i < SIDE; i++)
        now[i][0] = 100;
    for (int step = 0; step < 10; step++) {
        for (int i = 1; i < SIDE - 1; i++)
            for (int j = 1; j < SIDE - 1; j++)
                next[i][j] = (now[i - 1][j] + now[i + 1][j] + now[i][j - 1] + now[i][j + 1]) / 4;
        for (int i = 1; i < SIDE - 1; i++)
            for (int j = 1; j < SIDE - 1; j++)
                now[i][j] = next[i][j];
    }
    printf("%f\n", now[5][5]);
}
