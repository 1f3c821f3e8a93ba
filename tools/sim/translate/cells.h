/* The numbers in a table's cells. A typed list, such as map=0:4,1:7, is made into a table too, so
 * that the same code checks both. */
#pragma once

#include "lib/format.h"
#include "tools/sim/tables/table.h"

struct source {
    struct table table;
    const char *name; /* the file, or the option with its = */
    bool is_typed;
    unsigned bases[ROLES]; /* of each column's numbers that have no mark; 0 until one is read */
};

#define for_each_entry(entry, source)                                                              \
    for (struct entry *entry = (source)->table.entries;                                            \
         (entry) < (source)->table.entries + (source)->table.count; (entry)++)

struct source source_from_file(const char *path, enum table_kind kind);

/* lists.c: each item is FIRST:SECOND, and may have a process in front. `form` shows an item, for
 * messages.
 */
struct source source_from_list(const char *name, const char *list, enum role first,
                               enum role second, const char *form);

/* If the table lacks the column `role` but has `stand_in`, that one takes its place. */
void use_column_as(struct source *source, enum role stand_in, enum role role);

/* Refuses a table that lacks the column. */
void require_column(const struct source *source, enum role role, const char *heading);

/* The number in the column `role`. Without that column, the rows are numbered from 0. */
uint64_t number_or_place(struct source *source, const struct entry *entry, enum role role);

/* bases.c: in the base that its mark or format= gives. */
uint64_t number_in(struct source *source, const struct entry *entry, enum role role);

/* 0 if the table names no processes. */
uint32_t process_in(const struct source *source, const struct entry *entry);

/* Whether the cell is empty, or has a word such as "-" or "disk". */
bool is_blank(const struct entry *entry, enum role role);

/* By its valid bit, or else by whether it has a number in the column `target`. An entry that is
 * marked valid but has no such number is refused. */
bool is_valid(const struct source *source, const struct entry *entry, enum role target);

/* Stops the run with the file and the line, or the option and the item. */
_Noreturn void refuse_entry(const struct source *source, const struct entry *entry,
                            const char *pattern, ...) PRINTF_LIKE(3, 4);

/* "line" or "item". */
const char *place_word(const struct source *source);

struct range {
    uint64_t first, last;
};

/* lists.c: a typed list of numbers and ranges, such as 0..0x1fff,0x400000. */
struct range *read_ranges(const char *name, const char *list, unsigned *count);
