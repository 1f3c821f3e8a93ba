/* A name that is looked up from a descriptor of /tmp must not reach the file of that name in ".".
 */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

int main(void)
{
    int mine = open("keep.dat", O_RDWR | O_CREAT | O_TRUNC, 0600),
        tmp = open("/tmp", O_RDONLY | O_DIRECTORY);
    write(mine, "precious", 8);
    if (openat(tmp, "keep.dat", O_RDWR | O_CREAT | O_TRUNC, 0600) < 0)
        return perror("openat"), 1;
    unlinkat(tmp, "keep.dat", 0);
    int lost = lseek(mine, 0, SEEK_END) != 8 || unlink("keep.dat") != 0;
    puts(lost ? "FAILED: the other file was emptied or removed" : "ok");
    return lost;
}
