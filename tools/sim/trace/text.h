/* The first stage: from a file's bytes to a window that slides over its text, in UTF-8. */
#pragma once

#include "lib/format.h"

/* This many bytes can always be read at text.at. Beyond the end of the file they are zeroes. */
#define TEXT_LOOKAHEAD 128

extern struct text_window {
    const char *at, *end;
    uint64_t line; /* of at, from 1 */
    const char *name;
    const char *encoding; /* NULL unless the text had to be decoded */
    bool gzip, typed;
} text;

/* Opens a file, or standard input for "-". A typed source is itself the text. */
void text_open(const char *source, bool typed);
void text_refill(void);

/* Call after moving text.at. Returns false at the end of the file. */
static inline bool text_remains(void)
{
    if (text.end - text.at < TEXT_LOOKAHEAD)
        text_refill();
    return text.at < text.end;
}

/* References earn the right to more text; a file that earns none is soon refused. */
void text_credit(size_t references);

/* Stops the run with the file's name, the line unless it is 0, and the cause. */
_Noreturn void refuse(uint64_t line, const char *pattern, ...) PRINTF_LIKE(2, 3);

/* bytes.c, for text.c. bytes_read() returns less than size only at the end. */
void bytes_open(const char *source);
size_t bytes_read(uint8_t *buffer, size_t size);
