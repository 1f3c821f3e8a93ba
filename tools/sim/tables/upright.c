/* Cuts a header into its headings, and gives each cell below it the role of its column. */
#include "lib/notice.h"
#include "lib/string.h"
#include "tools/sim/tables/parts.h"
#include "tools/sim/trace/text.h"

#define MOST_WORDS 32 /* in a header that has only spaces between its headings */

/* With only spaces in a header, its words are cut into as many names as a row has values, each with
 * a role of its own unless roles may repeat. starts[] gets the first cell of each. */
static bool cut_names(const struct row *header, unsigned from, unsigned names, unsigned taken,
                      bool may_repeat, unsigned *starts)
{
    *starts = from;
    if (names == 0 || from == header->count)
        return names == 0 && from == header->count;
    unsigned said = 0;
    for (unsigned length = 1; length <= 5 && from + length <= header->count; length++) {
        /* "Last ref. R" is two names, though "Referenced (R)" is one. */
        const struct cell *word = &header->cells[from + length - 1];
        if ((said & meanings_of(wanted_kind, word, 1)) && !word->opens)
            break;
        said |= meanings_of(wanted_kind, word, 1);
        enum role role = role_of(wanted_kind, header->cells + from, length);
        bool unknown =
            length == 1 && meanings_of(wanted_kind, header->cells + from, 1) == SAYS_OTHER;
        if ((unknown || (role && (may_repeat || !(taken & SAYS(role))))) &&
            cut_names(header, from + length, names - 1, taken | SAYS(role), may_repeat, starts + 1))
            return true;
    }
    return false;
}

static const struct cell *cell_in_column(const struct row *row, unsigned column)
{
    const struct cell *found = NULL;
    for (const struct cell *cell = row->cells; cell < row->cells + row->count; cell++) {
        if (cell->column == column && found)
            refuse(row->line, "'%s' has several values in one column", shown(row));
        found = cell->column == column ? cell : found;
    }
    return found;
}

/* The columns of an upright table. A wide table repeats its columns, as in "Page Frame Page Frame",
 * and then has an entry for each group of them in a row. */
static struct columns {
    unsigned count, groups;
    unsigned starts[MAX_CELLS + 1]; /* the first cell of each heading */
    enum role roles[MAX_CELLS];
    unsigned group[MAX_CELLS];
    bool by_separator; /* commas, tabs or bars place each value, so a cell may be empty */
} columns;

/* In "Page Frame Notes" above two columns, the first heading could be "Page" or "Page Frame". */
static bool cut_is_in_doubt(const struct row *header, unsigned names)
{
    unsigned named_words = 0, unknown_names = 0;
    for (unsigned i = 0; i < header->count; i++)
        named_words += role_of(wanted_kind, &header->cells[i], 1) != NO_ROLE;
    for (const unsigned *start = columns.starts; start < columns.starts + names; start++)
        unknown_names +=
            role_of(wanted_kind, header->cells + start[0], start[1] - start[0]) == NO_ROLE;
    return wanted_kind != STATE_TABLE && unknown_names > 0 && named_words == names;
}

static bool has_values_side_by_side(const struct row *row)
{
    for (const struct cell *cell = row->cells + 1; cell < row->cells + row->count; cell++)
        if (cell->column == cell[-1].column && is_datum(cell) && is_datum(cell - 1))
            return true;
    return false;
}

static void find_columns(const struct row *header, const struct row *end)
{
    unsigned *starts = columns.starts, names = 0, widest = 0;
    for (unsigned i = 0; i < header->count; i++)
        if (i == 0 || header->cells[i].column != header->cells[i - 1].column)
            starts[names++] = i;
    starts[names] = header->count;
    for (const struct row *row = header + 1; row < end && is_data_row(row); row++)
        widest = MAX(widest, row->count);

    /* Tabs that only line things up leave values under no name. */
    bool by_column = names > 1, is_cut = names > 1;
    for (unsigned i = 0; i < header[1].count; i++)
        by_column &= header[1].cells[i].column <= header->cells[header->count - 1].column;
    if (by_column && header[1].count == names)
        for (unsigned i = 0; i < names; i++)
            by_column &= header[1].cells[i].column == header->cells[starts[i]].column ||
                         header[1].cells->column < header->cells->column;

    /* A bar may stand only between the groups of a wide table. */
    if (wanted_kind != STATE_TABLE && has_values_side_by_side(header + 1) &&
        header->count <= MOST_WORDS &&
        cut_names(header, 0, widest, 0, true, (unsigned[MAX_CELLS + 1]){0}))
        by_column = is_cut = false;

    /* A row of a state table may lack the mark of the hand. Other tables may be wide. */
    for (unsigned tried = 0; !is_cut && tried < 2 && header->count <= MOST_WORDS; tried++) {
        names = widest + (tried && wanted_kind == STATE_TABLE);
        is_cut = cut_names(header, 0, names, 0, tried && wanted_kind != STATE_TABLE, starts) &&
                 !cut_is_in_doubt(header, names);
    }
    if (!is_cut)
        refuse(header->line,
               "'%s' does not name the %u columns below it. The names are %s; put commas between "
               "them",
               shown(header), widest, column_names(wanted_kind));
    columns.count = names;
    columns.by_separator = by_column;
}

/* A wide TLB names the set only once in a row. */
static bool is_shared_by_groups(enum role role)
{
    return role == NO_ROLE || role == SET || role == INDEX;
}

static void find_roles(const struct row *header, struct table *table)
{
    unsigned seen[ROLES] = {0};
    columns.groups = 1;
    for (unsigned i = 0; i < columns.count; i++) {
        const struct cell *name = header->cells + columns.starts[i];
        unsigned length = columns.starts[i + 1] - columns.starts[i];
        enum role role = columns.roles[i] = role_of(wanted_kind, name, length);
        columns.group[i] = role && wanted_kind != STATE_TABLE ? seen[role]++ : 0;
        columns.groups = MAX(columns.groups, columns.group[i] + 1);
        if (columns.group[i] == 0)
            claim_column(table, role, header, name, length);
    }
    if (columns.groups == 1)
        return;
    bool is_regular = seen[PAGE] || seen[TAG] || seen[SEGMENT];
    for (enum role role = PAGE; role < ROLES; role++)
        is_regular &= seen[role] == 0 || seen[role] == columns.groups ||
                      (seen[role] == 1 && is_shared_by_groups(role));
    if (!is_regular)
        refuse(header->line, "'%s' names the same thing twice, but does not repeat all its columns",
               shown(header));
}

/* How many columns a row of this many values leaves out at its start: a TLB may name each set only
 * in its first row. */
static unsigned skipped_columns(const struct row *row, const struct table *table)
{
    return wanted_kind == TLB_TABLE && table->count > 0 && row->count + 1 == columns.count &&
           (columns.roles[0] == SET || columns.roles[0] == INDEX);
}

/* Whether a row that has only spaces between its values may end here. */
static bool may_end_after(const struct row *row, unsigned count, const struct table *table)
{
    if (count >= columns.count)
        return count == columns.count;
    bool lacks_one = count + 1 == columns.count;
    return (lacks_one && columns.roles[count] == HAND) ||
           (lacks_one && columns.roles[count] == FRAME && wanted_kind == PAGE_TABLE &&
            table->has[PRESENT]) ||
           columns.group[count] > columns.group[count - 1] ||
           cell_is(&row->cells[row->count - 1], "- empty free none");
}

static void read_row(const struct row *header, const struct row *row, struct table *table)
{
    unsigned skipped = columns.by_separator ? 0 : skipped_columns(row, table);
    bool fits = columns.by_separator
                    ? row->cells[row->count - 1].column <= header->cells[header->count - 1].column
                    : may_end_after(row, skipped + row->count, table);
    if (!fits)
        refuse(row->line, "'%s' does not have a value for each of the %u columns", shown(row),
               columns.count);
    for (unsigned group = 0; group < columns.groups; group++) {
        struct entry *entry = add_entry(table, row);
        bool is_empty = group > 0;
        for (unsigned i = skipped; i < columns.count; i++) {
            if (columns.group[i] != group || columns.roles[i] == NO_ROLE)
                continue;
            const struct cell *cell = i - skipped < row->count ? &row->cells[i - skipped] : NULL;
            if (columns.by_separator)
                cell = cell_in_column(row, header->cells[columns.starts[i]].column);
            entry->cells[columns.roles[i]] = cell;
            is_empty &= !cell;
        }
        table->count -= is_empty;
    }
}

void read_upright(const struct row *header, const struct row *end, struct table *table)
{
    find_columns(header, end);
    find_roles(header, table);
    for (const struct row *row = header + 1; row < end; row++) {
        if (!is_data_row(row) && !is_digit(row->cells->text[0]) && row->count > 3)
            notice("line %llu of the %s, '%s', is passed over", U64(row->line),
                   table_name(wanted_kind), shown(row));
        else
            read_row(header, row, table);
    }
}
