/* Two processes append records (a head and a body) to one O_APPEND file, each with ONE writev.
 * POSIX and Linux keep a writev's parts together. */
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    RECORDS = 40,
    HEAD = 8,
    BODY = 3000
};
static char head[4096], body[RECORDS][4096], record[HEAD + BODY];

int main(void)
{
    int fd = open("log.dat", O_RDWR | O_CREAT | O_TRUNC | O_APPEND, 0600), torn = 0;
    unlink("log.dat");
    for (int w = 0; w < 2; w++)
        if (!fork()) {
            memset(head, 'a' + w, HEAD), memset(body, 'a' + w, sizeof body);
            for (int i = 0; i < RECORDS; i++)
                writev(fd, (struct iovec[]){{head, HEAD}, {body[i], BODY}}, 2);
            _exit(0);
        }
    while (wait(0) > 0)
        continue;
    for (int i = 0; i < 2 * RECORDS; i++) {
        pread(fd, record, sizeof record, i * (off_t)sizeof record);
        torn += memcmp(record, record + 1, sizeof record - 1) != 0;
    }
    printf(torn ? "FAILED: %d of %d records are torn\n" : "ok\n", torn, 2 * RECORDS);
    return torn != 0;
}
