/* Reads a table's rows, and finds its layout: upright, on its side, or in sentences. */
#include "lib/notice.h"
#include "lib/string.h"
#include "tools/sim/tables/parts.h"
#include "tools/sim/trace/text.h"

static bool is_header(const struct row *row)
{
    return meanings_of(wanted_kind, row->cells, row->count) & key_roles(wanted_kind);
}

/* A line such as "Hand: 2", "Current time 164" or "Frames: 5". */
static bool take_setting(const struct row *row, struct table *table)
{
    if (row->count < 2 || !row->cells[row->count - 1].value.kind || row->cells->value.kind)
        return false;
    unsigned meanings = meanings_of(wanted_kind, row->cells, row->count - 1);
    bool is_number = row->cells[row->count - 1].value.kind != LETTER;
    if ((meanings & ~SAYS(FRAME) & ~SAYS(PAGE)) == SAYS(HAND) &&
        (is_number || !meanings_of(wanted_kind, row->cells + row->count - 1, 1) ||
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
        enum role role = role_of(wanted_kind, row->cells, name);
        bool is_key = wanted_kind == STATE_TABLE
                          ? role == PAGE
                          : values > 1 && (SAYS(role) & key_roles(wanted_kind)) &&
                                is_digit(rest.cells->text[0]);
        if (is_key && values && is_data_row(&rest) &&
            (meanings_of(wanted_kind, rest.cells, values) & SAYS_OTHER) &&
            row->cells[row->count - 1].value.kind &&
            (values > 1 || row + 1 == rows + count ||
             role_of(wanted_kind, row[1].cells, name_length(row + 1)) > FRAME))
            table->count = values;
        for (unsigned i = 0; i < values; i++)
            if (!is_datum(&rest.cells[i]))
                table->count = 0;
    }
    memset(table->entries, 0, table->count * sizeof *table->entries);
    for (const struct row *row = rows; table->count && row < rows + count; row++) {
        unsigned name = name_length(row);
        enum role role = role_of(wanted_kind, row->cells, name);
        if (row->count - name != table->count && role && row->count > name)
            refuse(row->line, "'%s' does not have a value for each of the %u %s", shown(row),
                   table->count, wanted_kind == STATE_TABLE ? "pages" : "entries");
        if (row->count - name != table->count)
            continue;
        claim_column(table, role, row, row->cells, name);
        for (unsigned i = 0; i < table->count; i++) {
            table->entries[i].line = row->line;
            table->entries[i].cells[role] = &row->cells[name + i];
        }
    }
    return table->count > 0;
}

/* Whether the row has a name before each value, as in "Page 0 -> Frame 5". Fills in the entry. */
static bool read_named_values(const struct row *row, struct entry *entry)
{
    unsigned values = 0, name = 0;
    for (unsigned i = 0; i < row->count; i++) {
        if (i == name || !is_datum(&row->cells[i]))
            continue;
        enum role role = role_of(wanted_kind, row->cells + name, i - name);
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
    row->has_arrow |= row->open_brackets != 0;                  /* a lone > or < */
    if (row->has_arrow && row->count > 2 && is_data_row(row)) { /* "<- hand" is no column */
        row->count -= meanings_of(wanted_kind, &row->cells[row->count - 1], 1) == SAYS(HAND);
        if (meanings_of(wanted_kind, row->cells, 1) == SAYS(HAND))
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
        if ((has_size && has_number) || (is_data_row(row) && is_digit(row->cells->text[0])))
            notice("line %llu of the %s, '%s', is passed over as a title", U64(row->line),
                   table_name(wanted_kind), shown(row));
    }
}

struct table table_read(const char *path, enum table_kind kind)
{
    static struct row rows[TABLE_MAX_ROWS];
    static struct entry entries[TABLE_MAX_ROWS];
    struct table table = {wanted_kind = kind, .entries = entries};
    unsigned count = 0;
    text_open(path, false);
    rows_start(0);
    scan.in_table = true;
    scan.colons = wanted_kind == STATE_TABLE ? scan.colons : COLON_UNSETTLED;
    for (struct row row; row_read(&row);) {
        if (count == TABLE_MAX_ROWS || row.count == MAX_CELLS)
            refuse(row.line, "a %s may have %d lines of %d cells%s", table_name(wanted_kind),
                   TABLE_MAX_ROWS, MAX_CELLS - 1,
                   wanted_kind == STATE_TABLE ? "; give a larger state as preload=" : "");
        if (wanted_kind == STATE_TABLE)
            drop_mark_of_hand(&row);
        else
            shorten_phrases(&row);
        if (wanted_kind != STATE_TABLE && is_ellipsis(&row))
            table.ellipsis_line = table.ellipsis_line ? table.ellipsis_line : row.line;
        else if (!take_setting(&row, &table))
            rows[count++] = row;
    }
    const struct row *header = rows, *end = rows + count;
    while (header + 1 < end &&
           !(is_header(header) && is_data_row(header + 1) && !is_header(header + 1)))
        header++;
    if (read_sideways(rows, count, &table))
        return table;
    if (header + 1 < end) {
        if (wanted_kind != STATE_TABLE)
            doubt_titles(rows, header);
        read_upright(header, end, &table);
    } else if (wanted_kind != STATE_TABLE) {
        read_sentences(rows, end, &table);
    }
    return table;
}
