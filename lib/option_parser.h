/* key=value options: the rows that describe them, and the parser that fills them in. */
#pragma once

#include "lib/base.h"

enum option_users {
    FOR_KERNEL = 1,
    FOR_SIMULATOR = 2,
    FOR_BOTH = FOR_KERNEL | FOR_SIMULATOR,
    FOR_TRANSLATE = 8,
    INTERNAL = 4, /* the trap14 command sets it; lists of options leave it out */
};

#define MAX_REPEATS 32

enum option_unit {
    UNIT_NONE,
    UNIT_BYTES,       /* 4096, 4K, "4 KiB" or 2^12 */
    UNIT_NANOSECONDS, /* 200, 200ns, "8 ms" or 2.5us */
};

struct text_list {
    unsigned count;
    char *items[MAX_REPEATS];
};

/* A row sets exactly one of number, flag, text and list. That variable holds the default. */
struct option {
    const char *name;
    unsigned users;
    const char *help;
    uint32_t *number;
    uint32_t least, most;
    const char *choices; /* "dma|pio": the number is the position of the word given */
    bool *flag;          /* on|off */
    char **text;
    struct text_list *list; /* may be given several times */
    const char *word;       /* may be given in place of the number, which is then 0 */
    enum option_unit unit;
    bool given;
    struct option *next;
};

extern struct option *all_options;

void option_register(struct option *option);

/* Applies one "key=value" for the kernel or the simulator. It keeps pointers into the word.
 * An unknown key, a bad value or a key given twice with two values is bad_input(). */
void option_parse(char *word, enum option_users user);

/* The row for "key" or "key=value", or NULL. */
struct option *option_named(const char *word);

bool option_given(const char *name);

/* Names ignore letter case, and "_" equals "-". */
bool same_name(const char *left, const char *right);

/* Whether a list such as "tau tick" or "fifo,lru" has the name. The list may be NULL. */
bool list_has_name(const char *list, const char *name);

/* Reads 12 or 0xc. False if the text is anything else, or needs more than 32 bits. */
bool read_number(const char *text, uint32_t *value);
bool is_hexadecimal(const char *text);

/* Reads a number that may have a unit. False unless it is a whole number of bytes or nanoseconds.
 */
bool read_quantity(const char *text, enum option_unit unit, uint64_t *value);

/* Cuts the next word out of *line, in place, or returns NULL. Spaces end a word, except between
 * two quote characters or after a backslash. */
char *next_word(char **line, char quote);
