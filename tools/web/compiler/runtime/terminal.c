/* The page shows a program's output as a terminal does: each line is written when it ends, and so
 * is not lost in a crash. This replaces musl's function that asks whether there is a terminal. */
#include <stddef.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): musl chose the names. */
size_t __stdio_write(void *file, const unsigned char *bytes, size_t length);

size_t __stdout_write(void *file, const unsigned char *bytes, size_t length)
{
    return __stdio_write(file, bytes, length);
}
/* NOLINTEND(bugprone-reserved-identifier) */
