/* Opens the files from which lecture demonstrations read a process's memory figures. */
#include <stdio.h>
#include <unistd.h>
int main(void)
{
    char own[40];
    snprintf(own, sizeof own, "/proc/%d/maps", (int)getpid());
    const char *names[] = {"/proc/self/maps",    own,
                           "/proc/self/stat",    "/proc/self/statm",
                           "/proc/self/status",  "/proc/self/smaps",
                           "/proc/self/pagemap", "/proc/meminfo"};
    int opened = 0;
    for (int i = 0; i < 8; i++) {
        FILE *file = fopen(names[i], "r");
        printf("%s %s\n", file ? "opens  " : "MISSING", names[i]);
        opened += file != NULL;
    }
    printf("%d of 8\n", opened);
    return opened != 8;
}
