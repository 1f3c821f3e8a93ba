/* mmap() makes a file a part of memory, but reads none of it. Each page comes in at its first use.
 * If a page has been written, the kernel saves it to the file when it evicts the page. */
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#define PAGE  4096
#define PAGES 26
#define SIZE  (PAGES * PAGE)

int main(void)
{
    int file = open("letters", O_RDWR | O_CREAT | O_TRUNC, 0600);
    if (file < 0 || ftruncate(file, SIZE) < 0) {
        perror("letters");
        return 1;
    }
    char *memory = mmap(NULL, SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (memory == MAP_FAILED) {
        perror("mmap");
        return 1;
    }

    for (int page = 0; page < PAGES; page++)
        memory[page * PAGE] = (char)('a' + page);
    munmap(memory, SIZE);

    /* The program never called write(), but the letters are in the file. */
    char letters[PAGES + 1] = "";
    for (int page = 0; page < PAGES; page++) {
        lseek(file, page * PAGE, SEEK_SET);
        if (read(file, &letters[page], 1) != 1)
            return 1;
    }
    printf("the file's pages start with %s\n", letters);
    unlink("letters");
    return 0;
}
