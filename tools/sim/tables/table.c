/* Finds a table's header, and gives each cell below it the role of its column. */
#include "lib/notice.h"
#include "lib/string.h"
#include "tools/sim/tables/headings.h"
#include "tools/sim/trace/text.h"

#define MOST_WORDS 32 /* in a header that has only spaces between its headings */

static enum table_kind kind;

static bool is_datum(const struct cell *cell)
{
    return cell->value.kind || is_digit(cell->text[cell->text[0] == '-']) ||
           cell_is(cell, "- -- * empty free none yes no true false clean dirty valid invalid") ||
           (kind != STATE_TABLE && cell_is(cell, NO_FRAME_WORDS " in out present"));
}

static bool is_data(const struct row *row)
{
    unsigned data = 0;
    for (unsigned i = 0; i < row->count; i++)
        data += is_datum(&row->cells[i]);
    return data * 2 > row->count || (data * 2 == row->count && is_datum(row->cells));
}

static bool is_header(const struct row *row)
{
    return meanings_of(kind, row->cells, row->count) & key_roles(kind);
}

/* A line such as "Hand: 2", "Current time 164" or "Frames: 5". */
static bool take_setting(const struct row *row, struct table *table)
{
    if (row->count < 2 || !row->cells[row->count - 1].value.kind || row->cells->value.kind)
        return false;
    unsigned meanings = meanings_of(kind, row->cells, row->count - 1);
    bool is_number = row->cells[row->count - 1].value.kind != LETTER;
    if ((meanings & ~SAYS(FRAME) & ~SAYS(PAGE)) == SAYS(HAND) &&
        (is_number || !meanings_of(kind, row->cells + row->count - 1, 1) ||
         (meanings & SAYS(PAGE)))) {
        table->hand = *row;
        table->hand_names_page = (meanings & SAYS(PAGE)) && !(meanings & SAYS(FRAME));
    } else if (is_number && (meanings == SAYS_TIME || (meanings & ~SAYS_TIME) == SAYS(NOW))) {
        table->now = *row;
    } else if (is_number && row->count == 2 && cell_is(row->cells, "frames frames: frames=")) {
        table->frames = *row;
    } else {
        return false;
    }
    return true;
}

static void claim(struct table *table, enum role role, const struct row *row,
                  const struct cell *name, unsigned length)
{
    bool is_time = role == LOADED || role == USED;
    if (!role || role == NOW || (is_time && kind != STATE_TABLE))
        notice("'%s' in the %s is not used; the names that count are %s", shown_cells(name, length),
               table_name(kind), column_names(kind));
    else if (table->has[role])
        refuse(row->line, "'%s' names the same thing as an earlier heading",
               shown_cells(name, length));
    table->has[role] = true;
}

static struct entry *add_entry(struct table *table, const struct row *row)
{
    if (table->count == TABLE_MAX_ROWS)
        refuse(row->line, "a table may have %d entries", TABLE_MAX_ROWS);
    table->entries[table->count] = (struct entry){row->line, .has_arrow = row->has_arrow};
    return &table->entries[table->count++];
}

static unsigned name_length(const struct row *row)
{
    unsigned length = 1;
    while (length < row->count && (!is_datum(&row->cells[length]) || row->cells[length].opens))
        length++;
    return length;
}

/* A row for each property: "Page 0 1 2", "R 1 0 0". */
static bool read_sideways(const struct row *rows, unsigned count, struct table *table)
{
    for (const struct row *row = rows; row < rows + count && !table->count; row++) {
        unsigned name = name_length(row), values = row->count - name;
        struct row rest = {.cells = row->cells + name, .count = values};
        enum role role = role_of(kind, row->cells, name);
        bool is_key = kind == STATE_TABLE ? role == PAGE
                                          : values > 1 && (SAYS(role) & key_roles(kind)) &&
                                                is_digit(rest.cells->text[0]);
        if (is_key && values && is_data(&rest) &&
            (meanings_of(kind, rest.cells, values) & SAYS_OTHER) &&
            row->cells[row->count - 1].value.kind &&
            (values > 1 || row + 1 == rows + count ||
             role_of(kind, row[1].cells, name_length(row + 1)) > FRAME))
            table->count = values;
        for (unsigned i = 0; i < values; i++)
            if (!is_datum(&rest.cells[i]))
                table->count = 0;
    }
    memset(table->entries, 0, table->count * sizeof *table->entries);
    for (const struct row *row = rows; table->count && row < rows + count; row++) {
        unsigned name = name_length(row);
        enum role role = role_of(kind, row->cells, name);
        if (row->count - name != table->count && role && row->count > name)
            refuse(row->line, "'%s' does not have a value for each of the %u %s", shown(row),
                   table->count, kind == STATE_TABLE ? "pages" : "entries");
        if (row->count - name != table->count)
            continue;
        claim(table, role, row, row->cells, name);
        for (unsigned i = 0; i < table->count; i++) {
            table->entries[i].line = row->line;
            table->entries[i].cells[role] = &row->cells[name + i];
        }
    }
    return table->count > 0;
}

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
        if ((said & meanings_of(kind, word, 1)) && !word->opens)
            break;
        said |= meanings_of(kind, word, 1);
        enum role role = role_of(kind, header->cells + from, length);
        bool unknown = length == 1 && meanings_of(kind, header->cells + from, 1) == SAYS_OTHER;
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
        named_words += role_of(kind, &header->cells[i], 1) != NO_ROLE;
    for (const unsigned *start = columns.starts; start < columns.starts + names; start++)
        unknown_names += role_of(kind, header->cells + start[0], start[1] - start[0]) == NO_ROLE;
    return kind != STATE_TABLE && unknown_names > 0 && named_words == names;
}

static void find_columns(const struct row *header, const struct row *end)
{
    unsigned *starts = columns.starts, names = 0, widest = 0;
    for (unsigned i = 0; i < header->count; i++)
        if (i == 0 || header->cells[i].column != header->cells[i - 1].column)
            starts[names++] = i;
    starts[names] = header->count;
    for (const struct row *row = header + 1; row < end && is_data(row); row++)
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
    if (kind != STATE_TABLE && widest > names && header->count <= MOST_WORDS &&
        cut_names(header, 0, widest, 0, true, (unsigned[MAX_CELLS + 1]){0}))
        by_column = is_cut = false;

    /* A row of a state table may lack the mark of the hand. Other tables may be wide. */
    for (unsigned tried = 0; !is_cut && tried < 2 && header->count <= MOST_WORDS; tried++) {
        names = widest + (tried && kind == STATE_TABLE);
        is_cut = cut_names(header, 0, names, 0, tried && kind != STATE_TABLE, starts) &&
                 !cut_is_in_doubt(header, names);
    }
    if (!is_cut)
        refuse(header->line,
               "'%s' does not name the %u columns below it. The names are %s; put commas between "
               "them",
               shown(header), widest, column_names(kind));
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
        enum role role = columns.roles[i] = role_of(kind, name, length);
        columns.group[i] = role && kind != STATE_TABLE ? seen[role]++ : 0;
        columns.groups = MAX(columns.groups, columns.group[i] + 1);
        if (columns.group[i] == 0)
            claim(table, role, header, name, length);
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
    return kind == TLB_TABLE && table->count > 0 && row->count + 1 == columns.count &&
           (columns.roles[0] == SET || columns.roles[0] == INDEX);
}

/* Whether a row that has only spaces between its values may end here. */
static bool may_end_after(const struct row *row, unsigned count, const struct table *table)
{
    if (count >= columns.count)
        return count == columns.count;
    bool lacks_one = count + 1 == columns.count;
    return (lacks_one && columns.roles[count] == HAND) ||
           (lacks_one && columns.roles[count] == FRAME && kind == PAGE_TABLE &&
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
            if (columns.group[i] != group)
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

static void read_upright(const struct row *header, const struct row *end, struct table *table)
{
    find_columns(header, end);
    find_roles(header, table);
    for (const struct row *row = header + 1; row < end; row++) {
        if (!is_data(row) && !is_digit(row->cells->text[0]) && row->count > 3)
            notice("line %llu of the %s, '%s', is passed over", U64(row->line), table_name(kind),
                   shown(row));
        else
            read_row(header, row, table);
    }
}

/* Whether the row has a name before each value, as in "Page 0 -> Frame 5". Fills in the entry. */
static bool read_named_values(const struct row *row, struct entry *entry)
{
    unsigned values = 0, name = 0;
    for (unsigned i = 0; i < row->count; i++) {
        if (i == name || !is_datum(&row->cells[i]))
            continue;
        enum role role = role_of(kind, row->cells + name, i - name);
        if (!role || entry->cells[role])
            return false;
        entry->cells[role] = &row->cells[i];
        values++;
        name = i + 1;
    }
    return values >= 2 && name == row->count;
}

static void read_sentences(const struct row *rows, const struct row *end, struct table *table)
{
    while (rows < end && !read_named_values(rows, &(struct entry){0}))
        rows++;
    for (const struct row *row = rows; row < end; row++) {
        struct entry *entry = add_entry(table, row);
        if (!read_named_values(row, entry))
            refuse(row->line, "'%s' does not have a name before each value, as line %llu has",
                   shown(row), U64(rows->line));
        for (enum role role = PAGE; role < ROLES; role++)
            table->has[role] |= entry->cells[role] != NULL;
    }
}

static bool is_ellipsis(const struct row *row)
{
    for (const struct cell *cell = row->cells; cell < row->cells + row->count; cell++)
        if (cell->text[strspn(cell->text, ".")] &&
            !cell_is(cell, "\u2026 \u22ee \u22ef \u2026\u2026"))
            return false;
    return true;
}

/* "on disk" and "not in memory" are one value each. Only the word that matters stays. */
static void shorten_phrases(struct row *row)
{
    unsigned kept = 0;
    for (unsigned i = 0; i < row->count; i++) {
        const struct cell *cell = &row->cells[i], *last = kept ? &row->cells[kept - 1] : NULL;
        if (last && cell_is(last, "on in") && cell_is(cell, "disk swap"))
            kept--;
        else if (last && cell_is(last, "not") &&
                 cell_is(cell, "in main memory present valid mapped loaded resident used"))
            continue;
        row->cells[kept++] = *cell;
    }
    row->count = kept;
}

static void drop_mark_of_hand(struct row *row)
{
    row->has_arrow |= row->open_brackets != 0;              /* a lone > or < */
    if (row->has_arrow && row->count > 2 && is_data(row)) { /* "<- hand" is no column */
        row->count -= meanings_of(kind, &row->cells[row->count - 1], 1) == SAYS(HAND);
        if (meanings_of(kind, row->cells, 1) == SAYS(HAND))
            row->cells++, row->count--;
    }
}

/* A title such as "Page size: 1024" looks as if it had been obeyed. */
static void doubt_titles(const struct row *rows, const struct row *header)
{
    for (const struct row *row = rows; row < header; row++) {
        bool has_size = false, has_number = false;
        for (const struct cell *cell = row->cells; cell < row->cells + row->count; cell++) {
            has_size |= cell_is(cell, "size size: size= pagesize pagesize: pagesize=");
            has_number |= is_digit(cell->text[0]);
        }
        if ((has_size && has_number) || (is_data(row) && is_digit(row->cells->text[0])))
            notice("line %llu of the %s, '%s', is passed over as a title", U64(row->line),
                   table_name(kind), shown(row));
    }
}

struct table table_read(const char *path, enum table_kind wanted)
{
    static struct row rows[TABLE_MAX_ROWS];
    static struct entry entries[TABLE_MAX_ROWS];
    struct table table = {kind = wanted, .entries = entries};
    unsigned count = 0;
    text_open(path, false);
    rows_start(0);
    scan.in_table = true;
    scan.colons = kind == STATE_TABLE ? scan.colons : COLON_UNSETTLED;
    for (struct row row; row_read(&row);) {
        if (count == TABLE_MAX_ROWS || row.count == MAX_CELLS)
            refuse(row.line, "a %s may have %d lines of %d cells%s", table_name(kind),
                   TABLE_MAX_ROWS, MAX_CELLS - 1,
                   kind == STATE_TABLE ? "; give a larger state as preload=" : "");
        if (kind == STATE_TABLE)
            drop_mark_of_hand(&row);
        else
            shorten_phrases(&row);
        if (kind != STATE_TABLE && is_ellipsis(&row))
            table.ellipsis_line = table.ellipsis_line ? table.ellipsis_line : row.line;
        else if (!take_setting(&row, &table))
            rows[count++] = row;
    }
    const struct row *header = rows, *end = rows + count;
    while (header + 1 < end &&
           !(is_header(header) && is_data(header + 1) && !is_header(header + 1)))
        header++;
    if (read_sideways(rows, count, &table))
        return table;
    if (header + 1 < end) {
        if (kind != STATE_TABLE)
            doubt_titles(rows, header);
        read_upright(header, end, &table);
    } else if (kind != STATE_TABLE) {
        read_sentences(rows, end, &table);
    }
    return table;
}
