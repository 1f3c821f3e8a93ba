/* Finds a state table's header, and tells its columns by the words in their names. */
#include "lib/notice.h"
#include "lib/string.h"
#include "tools/sim/state/state.h"
#include "tools/sim/trace/text.h"

#include <ctype.h>
#include <strings.h>

#define SAYS(role) (1u << (role))

enum {
    SAYS_TIME = SAYS(ROLES),
    SAYS_BIT = SAYS_TIME << 1,
    SAYS_NOTHING = SAYS_BIT << 1,
    SAYS_OTHER = SAYS_NOTHING << 1
};

/* A word may be several of these run together, as in LASTREF or 页框号. */
static const struct {
    unsigned meaning;
    const char *words;
} keywords[] = {
    {SAYS(PAGE), "page pages pg vpn 页 页面 頁 ページ"},
    {SAYS(FRAME), "frame frames pfn ppn physical 框 帧 块 物理 主存 内存"},
    {SAYS(PROCESS), "pid process 进程"},
    {SAYS(LOADED), "load loaded loading arrival arrived 装入 调入"},
    {SAYS(USED), "last latest recent recently 上次 最近 最后"},
    {SAYS(R_BIT), "r u a ref reference referenced use used access accessed 访问 引用 使用"},
    {SAYS(M_BIT), "m d mod modify modified dirty changed written 修改 脏"},
    {SAYS(PRESENT), "v valid invalid present resident 有效 存在 状态"},
    {SAYS(HAND), "hand pointer 指针"},
    {SAYS(NOW), "now current 当前"},
    {SAYS_TIME, "time timestamp when 时间 时刻"},
    {SAYS_BIT, "bit flag 位"},
    {SAYS_NOTHING, "number num no nr id virtual logical of at in is the most clock points to ms "
                   "tick ticks 号 虚 虚拟 逻辑"},
};

/* The length of the longest keyword that starts here, or 0. */
static size_t find_keyword(const char *at, unsigned *meaning)
{
    size_t longest = 0, length;
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        for (const char *word = keywords[i].words; *word; word += length + (word[length] == ' ')) {
            length = strcspn(word, " ");
            if (length > longest && strncasecmp(at, word, length) == 0)
                longest = length, *meaning = keywords[i].meaning;
        }
    }
    return longest;
}

static unsigned meanings_of(const struct cell *cells, unsigned count)
{
    unsigned all = 0;
    for (const struct cell *cell = cells; cell < cells + count; cell++) {
        unsigned found = 0;
        for (const char *at = cell->text; *at && !(found & SAYS_OTHER);) {
            unsigned meaning = ispunct((uint8_t)*at) ? SAYS_NOTHING : SAYS_OTHER;
            at += MAX(1, find_keyword(at, &meaning));
            found |= meaning;
        }
        all |= found & SAYS_OTHER ? SAYS_OTHER : found;
    }
    return all & ~SAYS_NOTHING;
}

static enum role role_of(const struct cell *cells, unsigned count)
{
    unsigned meanings = meanings_of(cells, count);
    if ((meanings & ~SAYS_TIME & ~SAYS(USED)) == SAYS(R_BIT) && meanings != SAYS(R_BIT))
        return USED; /* "Time referenced", "Last use" */
    for (enum role role = PAGE; role < ROLES; role++) {
        unsigned allowed = role == FRAME                                   ? SAYS(PAGE)
                           : role == LOADED || role == USED || role == NOW ? SAYS_TIME
                           : role >= R_BIT                                 ? SAYS_BIT
                                                                           : 0;
        if ((meanings & ~allowed) == SAYS(role))
            return role;
    }
    return NO_ROLE;
}

static bool is_datum(const struct cell *cell)
{
    return cell->value.kind || is_digit(cell->text[cell->text[0] == '-']) ||
           cell_is(cell, "- -- * empty free none yes no true false clean dirty valid invalid");
}

static bool is_data(const struct row *row)
{
    unsigned data = 0;
    for (unsigned i = 0; i < row->count; i++)
        data += is_datum(&row->cells[i]);
    return data * 2 > row->count || (data * 2 == row->count && is_datum(row->cells));
}

static bool mentions_pages(const struct row *row)
{
    return meanings_of(row->cells, row->count) & (SAYS(PAGE) | SAYS(FRAME));
}

/* A line such as "Hand: 2", "Current time 164" or "Frames: 5". */
static bool take_setting(const struct row *row, struct state_table *table)
{
    if (row->count < 2 || !row->cells[row->count - 1].value.kind || row->cells->value.kind)
        return false;
    unsigned meanings = meanings_of(row->cells, row->count - 1);
    bool is_number = row->cells[row->count - 1].value.kind != LETTER;
    if ((meanings & ~SAYS(FRAME) & ~SAYS(PAGE)) == SAYS(HAND) &&
        (is_number || !meanings_of(row->cells + row->count - 1, 1) || (meanings & SAYS(PAGE)))) {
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

static void claim(struct state_table *table, enum role role, const struct row *row,
                  const struct cell *name, unsigned length)
{
    if (!role || role == NOW)
        notice("'%s' in the state table is not used; the names that count are " STATE_NAMES,
               shown_cells(name, length));
    else if (table->has[role])
        refuse(row->line, "'%s' names the same thing as an earlier heading",
               shown_cells(name, length));
    table->has[role] = true;
}

static unsigned name_length(const struct row *row)
{
    unsigned length = 1;
    while (length < row->count && (!is_datum(&row->cells[length]) || row->cells[length].opens))
        length++;
    return length;
}

/* A row for each property: "Page 0 1 2", "R 1 0 0". */
static bool read_sideways(const struct row *rows, unsigned count, struct state_table *table)
{
    for (const struct row *row = rows; row < rows + count && !table->count; row++) {
        unsigned name = name_length(row), values = row->count - name;
        struct row rest = {.cells = row->cells + name, .count = values};
        if (role_of(row->cells, name) == PAGE && values && is_data(&rest) &&
            (meanings_of(rest.cells, values) & SAYS_OTHER) &&
            row->cells[row->count - 1].value.kind &&
            (values > 1 || row + 1 == rows + count ||
             role_of(row[1].cells, name_length(row + 1)) > FRAME))
            table->count = values;
        for (unsigned i = 0; i < values; i++)
            if (!is_datum(&rest.cells[i]))
                table->count = 0;
    }
    for (const struct row *row = rows; table->count && row < rows + count; row++) {
        unsigned name = name_length(row);
        enum role role = role_of(row->cells, name);
        if (row->count - name != table->count && role && row->count > name)
            refuse(row->line, "'%s' does not have a value for each of the %u pages", shown(row),
                   table->count);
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
 * a role of its own. starts[] gets the first cell of each. */
static bool cut_names(const struct row *header, unsigned from, unsigned names, unsigned taken,
                      unsigned *starts)
{
    *starts = from;
    if (names == 0 || from == header->count)
        return names == 0 && from == header->count;
    unsigned said = 0;
    for (unsigned length = 1; length <= 5 && from + length <= header->count; length++) {
        /* "Last ref. R" is two names, though "Referenced (R)" is one. */
        const struct cell *word = &header->cells[from + length - 1];
        if ((said & meanings_of(word, 1)) && !word->opens)
            break;
        said |= meanings_of(word, 1);
        enum role role = role_of(header->cells + from, length);
        bool unknown = length == 1 && meanings_of(header->cells + from, 1) == SAYS_OTHER;
        if ((unknown || (role && !(taken & SAYS(role)))) &&
            cut_names(header, from + length, names - 1, taken | SAYS(role), starts + 1))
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

static void read_upright(const struct row *header, const struct row *end, struct state_table *table)
{
    unsigned starts[MAX_CELLS + 1], names = 0, widest = 0;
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
    /* A row may lack the mark of the hand, or have one under no name. */
    for (unsigned tried = 0; !is_cut && tried < 2; tried++)
        is_cut = header->count <= 32 && cut_names(header, 0, names = widest + tried, 0, starts);
    if (!is_cut)
        refuse(header->line,
               "'%s' does not name the %u columns below it. The names are " STATE_NAMES
               "; put commas between them",
               shown(header), widest);

    enum role roles[MAX_CELLS];
    for (unsigned i = 0; i < names; i++) {
        roles[i] = role_of(header->cells + starts[i], starts[i + 1] - starts[i]);
        claim(table, roles[i], header, header->cells + starts[i], starts[i + 1] - starts[i]);
    }
    for (const struct row *row = header + 1; row < end; row++) {
        if (!is_data(row) && !is_digit(row->cells->text[0]) && row->count > 3) {
            notice("line %llu of the state table, '%s', is passed over",
                   (unsigned long long)row->line, shown(row));
            continue;
        }
        struct entry *entry = &table->entries[table->count++];
        *entry = (struct entry){row->line, .has_arrow = row->has_arrow};
        unsigned last = row->count - 1;
        bool fits =
            by_column
                ? row->cells[last].column <= header->cells[header->count - 1].column
                : row->count == names || (row->count + 1 == names && roles[names - 1] == HAND) ||
                      (row->count < names && cell_is(&row->cells[last], "- empty free none"));
        if (!fits)
            refuse(row->line, "'%s' does not have a value for each of the %u columns", shown(row),
                   names);
        for (unsigned i = 0; i < names; i++)
            entry->cells[roles[i]] = by_column
                                         ? cell_in_column(row, header->cells[starts[i]].column)
                                     : i < row->count ? &row->cells[i]
                                                      : NULL;
    }
}

void state_table_read(const char *path, struct state_table *table)
{
    static struct row rows[STATE_MAX_ROWS];
    unsigned count = 0;
    text_open(path, false);
    rows_start(0);
    scan.is_state = true;
    for (struct row row; row_read(&row);) {
        if (count == STATE_MAX_ROWS || row.count == MAX_CELLS)
            refuse(row.line,
                   "a state table may have %d lines of %d cells; give a larger state as preload=",
                   STATE_MAX_ROWS, MAX_CELLS - 1);
        row.has_arrow |= row.open_brackets != 0;               /* a lone > or < */
        if (row.has_arrow && row.count > 2 && is_data(&row)) { /* "<- hand" is no column */
            row.count -= meanings_of(&row.cells[row.count - 1], 1) == SAYS(HAND);
            if (meanings_of(row.cells, 1) == SAYS(HAND))
                row.cells++, row.count--;
        }
        if (!take_setting(&row, table))
            rows[count++] = row;
    }
    const struct row *header = rows;
    while (header + 1 < rows + count &&
           !(mentions_pages(header) && is_data(header + 1) && !mentions_pages(header + 1)))
        header++;
    if (!read_sideways(rows, count, table) && header + 1 < rows + count)
        read_upright(header, rows + count, table);
}
