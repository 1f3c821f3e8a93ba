/* Many demonstrations show their own memory with a shell command. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>

int main(void)
{
    int status = system("cat /proc/$PPID/maps");
    printf("status %d\n", WEXITSTATUS(status));
}
