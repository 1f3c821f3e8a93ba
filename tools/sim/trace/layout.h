/* The third stage: from the first rows to the layout, which every row is then held to. A trace is
 * a list, in which each cell is a reference, or a table, in which each row is one. */
#pragma once

#include "tools/sim/trace/rows.h"
#include "tools/sim/trace/size_limits.h"

#define HEAD_ROWS 64

extern struct head {
    unsigned title_count, count;
    struct row titles[MAX_TITLES]; /* the last may name the columns */
    struct row label;              /* the words before the first values; it may be empty */
    struct row rows[HEAD_ROWS];    /* at least one */
    bool label_names_references;   /* as "Pages:" does, and "Frames:" does not */
    bool in_brackets;
    char line_label[32]; /* the word that starts every row, as in "Access: 6"; or empty */
} head;

enum shape {
    SHAPE_UNKNOWN,
    ONE_A_LINE,
    STRING,
    TABLE
};

/* HEX_IF_MARKED: only 0x or H shows that it is hex, so a number without them is in doubt. The same
 * goes for BINARY_IF_MARKED and 0b. */
enum notation {
    NOTATION_UNKNOWN,
    DECIMAL,
    HEX,
    HEX_IF_MARKED,
    BINARY,
    BINARY_IF_MARKED,
    MIXED, /* decimal, except for the numbers that have a mark */
    LETTERS
};

extern struct layout {
    enum shape shape;
    enum notation notation;
    unsigned prefixes; /* those of the first page */
    bool unseparated;  /* each digit or letter is a page */
    bool doubted;      /* a notice has said that the numbers may mean something else */

    /* Of a table. Columns count from 1, and 0 is none. */
    unsigned page, access, process, offset, last;
    enum access_words words;
    bool by_position;      /* each cell is a column, whatever separates them */
    bool may_have_size;    /* a number may follow the last column */
    bool writes_have_data; /* the value that is written follows the last column */
    unsigned group;        /* a line holds several rows, each of this many cells */
} layout;

/* head.c: reads past the titles, and keeps the first rows of data. */
void head_read(void);

/* labelled.c, for lines such as "Access: 6  hit or miss?", which head.c takes for titles. If the
 * last titles are such lines, makes them the first rows and returns true. */
bool labelled_lines_adopt(void);

/* Whether a later row is one of them. */
bool is_labelled_line(const struct row *row);

/* header.c: what the words of a header or a label mean. */
enum {
    NAME_UNKNOWN = 1 << 0,
    NAME_PAGE = 1 << 1,
    NAME_ADDRESS = 1 << 2,
    NAME_REFERENCE = 1 << 3, /* the page, or perhaps only its position in the string */
    NAME_ACCESS = 1 << 4,    /* a column of R and W */
    NAME_WRITE = 1 << 5,     /* a column of 0 and 1 */
    NAME_PROCESS = 1 << 6,
    NAME_EXTRA = 1 << 7, /* a column that does not affect paging */
    NAME_STRING = 1 << 8,
    NAME_TRACE = 1 << 9,
    NAME_QUALIFIER = 1 << 10, /* adds nothing: the "number" in "page number" */
};

/* Of all the words in a cell: "page_no" and "PageNo" each have two. */
unsigned name_meanings(const struct cell *cell);

/* Returns a TABLE if the last title names the column of pages, and suits the data. */
struct layout header_read(unsigned meanings[MAX_CELLS + 1]);

/* layout.c: what format= settles, and the option that would add a notation to it. */
struct layout layout_from_format(void);
const char *format_with(enum notation notation);

/* Returns how many cells the column holds, and points *first at the first or at NULL. */
unsigned cells_in_column(const struct layout *table, const struct row *row, unsigned column,
                         const struct cell **first);

static inline unsigned column_of(const struct layout *table, const struct row *row, unsigned i)
{
    return !table->by_position ? row->cells[i].column : (table->group ? i % table->group : i) + 1;
}

/* Whether commas, semicolons, tabs or bars stand between its cells. */
static inline bool has_columns(const struct row *row)
{
    return row->cells[0].column != row->cells[row->count - 1].column;
}

static inline bool layout_is_hex(void)
{
    return layout.notation == HEX || layout.notation == HEX_IF_MARKED;
}

static inline bool layout_is_binary(void)
{
    return layout.notation == BINARY || layout.notation == BINARY_IF_MARKED;
}

/* Counts of what the head has in each column. Column 0 stands for them all. */
extern struct tally {
    const struct cell *first;
    uint64_t last_number;
    unsigned cells, values, letters, marked, bare_hex, padded, unseparated;
    unsigned powers_of_ten;                        /* and zeroes */
    unsigned bits, marked_bits, longest, zero_led; /* longest: the most digits */
    unsigned numbers, zeroes, rises, falls, steps; /* steps: rises by 1, from the top on */
    unsigned words[DINERO + 1], opens, barred;
    bool is_bare_hex, is_addresses;
} tallies[MAX_CELLS + 1];

void take_tallies(const struct layout *table);

/* recognise.c: fills in the rest. Where two readings are possible it gives a notice or refuses. */
void recognise(void);

/* Call after recognise(). Changes the notation to MIXED if only some numbers have a mark. */
void allow_mixed_bases(void);

/* lists.c: the same, for a head that shows no sign of being a table. */
void recognise_list(void);

/* description.c: starts the line that says how the trace was read, while the head is at hand. */
void describe(void);
