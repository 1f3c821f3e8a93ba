/* What the words of a table's header mean. */
#pragma once

#include "tools/sim/tables/table.h"

/* A set of meanings has a bit for each role, and these. */
#define SAYS(role) (1u << (role))

enum {
    SAYS_TIME = SAYS(ROLES),
    SAYS_BIT = SAYS_TIME << 1,
    SAYS_ADDRESS = SAYS_BIT << 1,    /* a frame's address must not pass for its number */
    SAYS_MEMORY = SAYS_ADDRESS << 1, /* "In memory" is the valid bit, and "Memory frame" a frame */
    SAYS_NOTHING = SAYS_MEMORY << 1,
    SAYS_OTHER = SAYS_NOTHING << 1
};

unsigned meanings_of(enum table_kind kind, const struct cell *cells, unsigned count);

/* Of a heading that is made of these cells. */
enum role role_of(enum table_kind kind, const struct cell *cells, unsigned count);

/* The roles of which the header of such a table must name at least one. */
unsigned key_roles(enum table_kind kind);
