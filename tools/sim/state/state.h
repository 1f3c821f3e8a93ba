/* state=FILE: a table of what is in memory, as a book prints it. */
#pragma once

#include "tools/sim/trace/rows.h"

#define STATE_MAX_ROWS  2048
#define STATE_MAX_WORDS 8
#define STATE_NAMES     "Page, Frame, Loaded, Last used, R, M, Process, Valid and Hand"

/* state.c: reads the table, and stores the key=value words that say the same. Returns how many. */
unsigned state_read(const char *path, char **words);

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
    ROLES
};

/* The cells of the table, by what they hold. An empty one is NULL. */
struct state_table {
    bool has[ROLES];
    unsigned count;
    struct entry {
        uint64_t line;
        const struct cell *cells[ROLES];
        bool has_arrow;
        uint64_t frame; /* its number, or else its place in the table */
    } entries[STATE_MAX_ROWS];
    struct row hand, now, frames; /* lines such as "Hand: 2"; each ends with its value */
    bool hand_names_page;
};

/* table.c: finds the table in a file, whichever way round it is. */
void state_table_read(const char *path, struct state_table *table);
