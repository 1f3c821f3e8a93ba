#include <stdio.h>

int main(void)
{
    printf("Hello from ring 3\n");
    return 0;
}
