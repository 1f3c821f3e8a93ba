/* posix_fallocate must work, as docs/programs.md says. */
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

int main(void)
{
    int fd = open("room.dat", O_RDWR | O_CREAT | O_TRUNC, 0600);
    int error = posix_fallocate(fd, 0, 20000);
    unlink("room.dat");
    puts(error ? strerror(error) : "ok");
    return error != 0;
}
