/* Tells values from words, and fills in a table. */
#include "tools/sim/tables/parts.h"
#include "lib/notice.h"
#include "lib/string.h"
#include "tools/sim/trace/text.h"

enum table_kind wanted_kind;

bool is_datum(const struct cell *cell)
{
    return cell->value.kind || is_digit(cell->text[cell->text[0] == '-']) ||
           cell_is(cell, "- -- * empty free none yes no true false clean dirty valid invalid") ||
           (wanted_kind != STATE_TABLE && cell_is(cell, NO_FRAME_WORDS " in out present"));
}

bool is_data_row(const struct row *row)
{
    unsigned data = 0;
    for (unsigned i = 0; i < row->count; i++)
        data += is_datum(&row->cells[i]);
    return data * 2 > row->count || (data * 2 == row->count && is_datum(row->cells));
}

void claim_column(struct table *table, enum role role, const struct row *row,
                  const struct cell *name, unsigned length)
{
    bool is_time = role == LOADED || role == USED;
    if (!role || role == NOW || (is_time && wanted_kind != STATE_TABLE))
        notice("'%s' in the %s is not used; the names that count are %s", shown_cells(name, length),
               table_name(wanted_kind), column_names(wanted_kind));
    else if (table->has[role])
        refuse(row->line, "'%s' names the same thing as an earlier heading",
               shown_cells(name, length));
    table->has[role] = true;
}

struct entry *add_entry(struct table *table, const struct row *row)
{
    if (table->count == TABLE_MAX_ROWS)
        refuse(row->line, "a table may have %d entries", TABLE_MAX_ROWS);
    table->entries[table->count] = (struct entry){row->line, .has_arrow = row->has_arrow};
    return &table->entries[table->count++];
}
