/* Tables as books print them: of the pages in memory, a page table, a TLB or a segment table. */
#pragma once

#include "tools/sim/trace/rows.h"

#define TABLE_MAX_ROWS 8192

/* What a page table may have in place of a frame. */
#define NO_FRAME_WORDS                                                                             \
    "- -- --- x ? empty free none null nil n/a na disk swap not absent invalid unmapped"

enum table_kind {
    STATE_TABLE,
    PAGE_TABLE,
    TLB_TABLE,
    SEGMENT_TABLE,
};

/* What a column holds. */
enum role {
    NO_ROLE,
    PAGE,
    FRAME,
    PROCESS,
    LOADED,
    USED,
    R_BIT,
    M_BIT,
    PRESENT,
    HAND,
    NOW,
    SET,
    TAG,
    SEGMENT,
    BASE,
    LENGTH,
    INDEX, /* it numbers the rows, and so stands for the page, the frame, the set or the segment */
    ENTRY, /* the same, but never the set */
    ROLES
};

/* One row, by what its cells hold. An empty cell is NULL. */
struct entry {
    uint64_t line;
    const struct cell *cells[ROLES];
    bool has_arrow;
    uint64_t frame; /* for state.c: its number, or else its place in the table */
};

struct table {
    enum table_kind kind;
    bool has[ROLES];
    unsigned count;
    struct entry *entries;
    uint64_t ellipsis_line;       /* of the first row such as "... ...", or 0 */
    struct row hand, now, frames; /* lines such as "Hand: 2"; each ends with its value */
    bool hand_names_page;
};

/* table.c: finds the table in a file, whichever way round it is. It has no entries if there is no
 * header. The entries and their cells last until another file is read. */
struct table table_read(const char *path, enum table_kind kind);

/* headings.c: for messages. */
const char *role_name(enum role role);
const char *table_name(enum table_kind kind);
const char *column_names(enum table_kind kind);
