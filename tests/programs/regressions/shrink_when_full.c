/* Making a file shorter needs no room. So it must work on a full disk, even if the new end is
 * inside a page that has no slot. */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

int main(void)
{
    static char page[4096] = "x";
    int sparse = open("sparse", O_RDWR | O_CREAT, 0600),
        full = open("full", O_RDWR | O_CREAT, 0600);
    write(sparse, page, 10);
    ftruncate(sparse, 100000);
    for (int n = 0; n < 1000 && write(full, page, sizeof page) > 0; n++)
        continue;
    if (ftruncate(sparse, 50000) != 0)
        return perror("shrinking"), 1;
    return puts("ok"), 0;
}
