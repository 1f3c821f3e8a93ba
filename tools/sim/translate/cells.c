/* Reads what an entry says: whether it is valid, its process, and its place in the table. */
#include "tools/sim/translate/cells.h"
#include "lib/notice.h"
#include "lib/output.h"
#include "lib/references.h"
#include "lib/string.h"

const char *place_word(const struct source *source)
{
    return source->is_typed ? "item" : "line";
}

void refuse_entry(const struct source *source, const struct entry *entry, const char *pattern, ...)
{
    char cause[600];
    va_list values;
    va_start(values, pattern);
    format_list(cause, sizeof cause, pattern, values);
    va_end(values);
    bad_input("%.*s, %s %llu: %s", 300, source->name, place_word(source), U64(entry->line), cause);
}

struct source source_from_file(const char *path, enum table_kind kind)
{
    struct source source = {table_read(path, kind), strcmp(path, "-") ? path : "standard input"};
    if (source.table.count == 0)
        bad_input("%.*s: a %s needs a header, and rows below it. The names of its columns are %s",
                  300, source.name, table_name(kind), column_names(kind));
    return source;
}

void use_column_as(struct source *source, enum role stand_in, enum role role)
{
    if (source->table.has[role] || !source->table.has[stand_in])
        return;
    for_each_entry(entry, source) entry->cells[role] = entry->cells[stand_in];
    source->table.has[role] = true;
    source->table.has[stand_in] = false;
}

void require_column(const struct source *source, enum role role, const char *heading)
{
    if (!source->table.has[role])
        bad_input("%.*s: the %s has no column named %s", 300, source->name,
                  table_name(source->table.kind), heading);
}

bool is_blank(const struct entry *entry, enum role role)
{
    return !entry->cells[role] || cell_is(entry->cells[role], NO_FRAME_WORDS);
}

bool is_valid(const struct source *source, const struct entry *entry, enum role target)
{
    const struct cell *bit = entry->cells[PRESENT];
    bool has_target = !is_blank(entry, target);
    if (!source->table.has[PRESENT] || (!has_target && is_blank(entry, PRESENT)))
        return has_target;
    if (!bit)
        refuse_entry(source, entry, "the valid bit is missing");
    if (cell_is(bit, "0 0.0 no n false f i invalid out not absent disk -"))
        return false;
    if (!cell_is(bit, "1 1.0 yes y true t v valid in present p"))
        refuse_entry(source, entry, "'%s' is not a valid bit: write 0 or 1", shown_cells(bit, 1));
    if (!has_target)
        refuse_entry(source, entry, "the entry is marked valid, but it has no %s",
                     role_name(target));
    return true;
}

uint64_t number_or_place(struct source *source, const struct entry *entry, enum role role)
{
    if (source->table.has[role])
        return number_in(source, entry, role);
    const struct entry *entries = source->table.entries;
    uint64_t gap = source->table.ellipsis_line;
    if (gap && gap < entry->line)
        refuse_entry(source, entry,
                     "rows are left out on line %llu, so this row's %s is unknown: add a column "
                     "for it",
                     U64(gap), role_name(role));
    if (entry == entries && source->table.has[PRESENT] && is_blank(entry, PRESENT))
        notice("line %llu of %.*s has no valid bit, but it is counted as entry 0; remove it if it "
               "belongs to the header",
               U64(entry->line), 300, source->name);
    /* If every row has a rule or an empty line above it, none of those lines is an entry. */
    uint64_t spacing = source->table.count > 2 ? entries[1].line - entries[0].line : 1;
    if (entry > entries && !source->bases[role] && entry->line > entry[-1].line &&
        entry->line - entry[-1].line != spacing) {
        source->bases[role] = 10; /* one notice is enough */
        notice("the rows of %.*s are numbered from 0, and empty lines, as near line %llu, are not "
               "counted; write - for an empty entry",
               300, source->name, U64(entry->line));
    }
    return (uint64_t)(entry - entries);
}

/* A process is called 1, P1 or A, as in an address. format= does not apply to it. */
uint32_t process_in(const struct source *source, const struct entry *entry)
{
    const struct cell *cell = entry->cells[PROCESS];
    if (!source->table.has[PROCESS])
        return 0;
    if (!cell)
        refuse_entry(source, entry, "the process is missing");
    enum value_kind kind = cell->value.kind;
    uint64_t number;
    if ((kind != DIGITS && kind != LETTER && kind != MARKED_HEX) || cell->joint ||
        (cell->value.prefixes & HAS_PROCESS) ||
        !value_number(&cell->value, kind == MARKED_HEX ? 16 : 10, &number) || number > UINT32_MAX)
        refuse_entry(source, entry, "'%s' is not the number or the letter of a process",
                     shown_cells(cell, 1));
    processes_are_letters |= kind == LETTER;
    return (uint32_t)number + (kind == LETTER);
}
