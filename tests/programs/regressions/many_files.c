/* docs/files.md allows 2,000 files. This makes 1,500 files of one byte each. */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

int main(void)
{
    for (int i = 0; i < 1500; i++) {
        char name[16];
        sprintf(name, "f%d", i);
        int fd = open(name, O_WRONLY | O_CREAT, 0600);
        if (fd < 0 || write(fd, "x", 1) != 1)
            return perror(name), 1;
        close(fd);
    }
    return puts("ok"), 0;
}
