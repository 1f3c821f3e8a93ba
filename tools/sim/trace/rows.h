/* The second stage: from text to rows of cells, whatever separates them. */
#pragma once

#include "lib/base.h"

enum value_kind {
    NO_VALUE,
    DIGITS,     /* 7, 7.0; in a hex trace these are hex */
    MARKED_HEX, /* 0x1f, 1fH */
    BARE_HEX,   /* 0041f7a0 */
    LETTER,     /* c */
};

enum {
    HAS_PROCESS = 1,
    HAS_P = 2
};

/* A page or an address, as in 7, 7w, W7, P7 or 2:7w. */
struct value {
    enum value_kind kind;
    const char *digits;
    size_t digit_count;
    bool write;
    bool ornate;       /* it has a prefix or a rare suffix, as the words of a title may too */
    unsigned prefixes; /* which must be the same throughout a string */
    uint32_t process;
};

/* The ways of saying whether a reference writes. Only the first two can be told from numbers. */
enum access_words {
    NO_WORDS,
    READ_WRITE,
    LOAD_STORE,
    WRITE_FLAG,
    DINERO
};

extern const struct vocabulary {
    const char *name, *reads, *writes;
} access_words[DINERO + 1];

/* What stands between separators. */
struct cell {
    const char *text;
    size_t length;
    struct value value; /* the first, if it has several */
    char joint;         /* '.' in the range 1..9, '-' in 7-0-1, or 0 */
    bool access;        /* R, W, L, S or the like */

    unsigned column; /* from 1, by the commas, semicolons, tabs and bars outside quotes */
    uint32_t bars;   /* since the cell before */
    bool after_gap;  /* an empty cell stands between it and the one before */
    bool opens;      /* a bracket opens just before it */
};

/* A line with more cells comes as several rows, so its length costs no memory. The number is
 * divisible, so that no pair or triple is split. */
#define MAX_CELLS 132

struct row {
    uint64_t line;
    struct cell *cells;
    unsigned count;
    int open_brackets; /* those opened, less those closed */
    bool has_arrow;
};

/* What a letter or a word before a colon is, as in W:7 and A:7. */
enum colon_prefix {
    COLON_UNSETTLED, /* R:7, W:7 and P:7 are pages, and any other is a label */
    COLON_ACCESS,
    COLON_PROCESS,
};

/* What has been seen besides rows. */
extern struct scan {
    bool in_line;          /* the present line has had a cell */
    uint32_t bars;         /* since the last cell */
    int64_t open_brackets; /* in all */
    uint64_t bracket_line; /* the last line on which they did not match */
    uint64_t rules;        /* lines such as "*" or "-----" */
    uint64_t event_line;   /* the first line such as "START 7" */
    bool in_table;         /* set for a book's table, where - is a blank and "Page #" a name */
    uint64_t grouped_line; /* the first on which digits with spaces were joined */
    enum colon_prefix colons;
    unsigned version; /* of a trap14 recording, or 0 */
} scan;

/* Call after text_open(). */
void rows_start(uint32_t lines_to_skip);

/* Passes over comments, empty rows and rules. Returns false at the end. The row's cells last until
 * rows_forget(). */
bool row_read(struct row *row);
void rows_forget(void);

/* colons.c: decides from the start of the text. */
enum colon_prefix find_colon_prefix(const char *at, const char *end);

/* groups.c: copies a number such as "0002 A1F0H" without its gaps, and stores the copy's length.
 * Returns how much of the text that took, or 0 if no such number starts here. */
size_t join_digit_groups(const char *at, bool follows_separator, char *copy, size_t *length);

/* cells.c: works out the value, the joint and the access word from the text. */
void cell_classify(struct cell *cell);

/* Of the letter in W7, W:7 or P7; otherwise 0. */
size_t prefix_length(const char *at);

/* Whether the text starts as A:7 does, in a string whose processes are letters. */
bool is_process_letter(const char *at);

struct value parse_value(const char *at, const char *end);

/* Of a value whose digits suit the base; the letter a is 0. False if it needs over 64 bits. */
bool value_number(const struct value *value, unsigned base, uint64_t *number);

/* Takes the mark off 0b101 or 0101b. False, with no change, if the value is neither. */
bool value_strip_binary_mark(struct value *value);
bool value_is_bits(const struct value *value); /* it has only 0 and 1, and no mark */

/* Whether the text, in either case, is one of the words in "a list like this". */
bool is_among(const char *word, size_t length, const char *list);

static inline bool cell_is(const struct cell *cell, const char *list)
{
    return is_among(cell->text, cell->length, list);
}

static inline bool is_access_word(const struct cell *cell, enum access_words words)
{
    return cell->length <= sizeof "write" - 1 &&
           (cell_is(cell, access_words[words].reads) || cell_is(cell, access_words[words].writes));
}

/* The cells as short text that is safe to print. It stays valid until the next call. */
const char *shown_cells(const struct cell *cells, unsigned count);

static inline const char *shown(const struct row *row)
{
    return shown_cells(row->cells, row->count);
}
