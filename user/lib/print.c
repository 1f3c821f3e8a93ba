/* printf, and the functions that are like it. */
#include "user/lib/user.h"

struct pending {
    int file;
    size_t length;
    char text[256];
};

static void flush(struct pending *pending)
{
    for (size_t done = 0; done < pending->length;) {
        long written = write(pending->file, pending->text + done, pending->length - done);
        if (written <= 0)
            break;
        done += (size_t)written;
    }
    pending->length = 0;
}

static void collect(void *context, const char *text, size_t length)
{
    struct pending *pending = context;
    for (size_t i = 0; i < length; i++) {
        if (pending->length == sizeof pending->text)
            flush(pending);
        pending->text[pending->length++] = text[i];
    }
}

void vdprintf(int file, const char *pattern, va_list values)
{
    struct pending pending = {.file = file};
    format_to_sink(collect, &pending, pattern, values);
    flush(&pending);
}

void dprintf(int file, const char *pattern, ...)
{
    va_list values;
    va_start(values, pattern);
    vdprintf(file, pattern, values);
    va_end(values);
}

void printf(const char *pattern, ...)
{
    va_list values;
    va_start(values, pattern);
    vdprintf(STDOUT, pattern, values);
    va_end(values);
}
