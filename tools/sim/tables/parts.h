/* What the readers of the different layouts share. */
#pragma once

#include "tools/sim/tables/headings.h"

extern enum table_kind wanted_kind; /* of the table that is being read */

/* Whether a cell, or most of a row, holds values and not words. */
bool is_datum(const struct cell *cell);
bool is_data_row(const struct row *row);

/* Notes that the heading of `length` cells has this role. An unknown heading gets a notice. */
void claim_column(struct table *table, enum role role, const struct row *row,
                  const struct cell *name, unsigned length);

struct entry *add_entry(struct table *table, const struct row *row);

/* upright.c: the usual layout, with a header above the rows. */
void read_upright(const struct row *header, const struct row *end, struct table *table);
