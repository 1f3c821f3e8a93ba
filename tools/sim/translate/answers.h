/* The parts of the output, in the order in which translate() writes them. */
#pragma once

#include "tools/sim/translate/access.h"

/* Whether the working goes through the levels. It does not if the problem gives one plain table and
 * says nothing of levels, entries or times. */
bool shows_levels(void);

/* explain_sizes.c: the split of an address, the size of the tables, and the shape of the TLB. */
void explain_sizes(void);

/* explain_access.c: each address, with its steps. */
void explain_accesses(void);

/* The address as it was given, with its process or segment. */
const char *address_text(const struct access *access);

/* times.c. Call the first before any output, since it may refuse the options. */
void times_settle(void);
bool accesses_are_timed(void);
void explain_time_of(const struct access *access);
void explain_effective_time(void);

/* summary.c: an answer is a member of the JSON and a field of the result line. Its value is a
 * number, or for a list numbers with commas between them. */
extern bool answers_are_printed; /* if false, they go only into the JSON */
void answer(const char *name, const char *value);
void answer_number(const char *name, uint64_t number);
void answer_list(const char *name, const char *values);

/* The table of the addresses, and the result line. */
void write_summary(void);
