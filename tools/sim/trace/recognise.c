/* Gives each column its role: from the options, or else a header, or else what it holds. Most rows
 * decide, so that a broken one gets the blame. */
#include "lib/notice.h"
#include "lib/options.h"
#include "lib/references.h"
#include "lib/string.h"
#include "tools/sim/trace/layout.h"
#include "tools/sim/trace/text.h"

#define WIDEST_ROW         6 /* of a table without a header */
#define HEX_ADDRESS_DIGITS 8
#define LONGEST_PID        5 /* digits; a longer number is more likely an instruction's address */

static unsigned meanings[MAX_CELLS + 1]; /* of each column's name */
static bool header_says_pages;

/* "5 W 6 R" is a table whose rows share a line. Returns their length, or 0. */
static unsigned group_length(const struct row *row)
{
    for (unsigned i = 0; i < MIN(row->count, WIDEST_ROW); i++)
        for (unsigned length = 2; length < WIDEST_ROW && i + length < row->count; length++)
            if (row->cells[i].access && row->cells[i + length].access)
                return length;
    return 0;
}

/* By position: the column in which most rows have R, W or the like, or Dinero's label; or 0. */
static unsigned find_access_column(void)
{
    unsigned rows = tallies[1].cells;
    if (tallies[2].cells * 2 < rows || tallies[WIDEST_ROW + 1].cells)
        return 0;
    for (unsigned column = 1; column <= WIDEST_ROW; column++) {
        const struct tally *tally = &tallies[column];
        unsigned votes = tally->words[READ_WRITE] + tally->words[LOAD_STORE];
        if (votes * 2 > rows || (votes * 2 == rows && tally->first->access))
            return column;
    }
    /* Without a 0 among the labels, they may as well be processes. */
    if (rows == 1 || tallies[1].words[DINERO] < rows || !tallies[1].zeroes ||
        !tallies[2].is_addresses || tallies[4].cells || head.label.count || head.in_brackets ||
        options.pid_column)
        return 0;
    notice("column 1 is read as Dinero's label, where 1 writes; give pid-column=1 if it holds "
           "processes");
    layout.words = DINERO;
    return 1;
}

/* Of the columns without a role: the one after the R or W if it holds addresses; or the only one;
 * or the only one with addresses. */
static unsigned find_page_column(void)
{
    unsigned after = layout.access + 1;
    if (after > 1 && after <= MAX_CELLS && after != layout.process &&
        (tallies[after].is_addresses || (after == 2 && tallies[1].words[LOAD_STORE])))
        return after;
    unsigned found[2] = {0}, count[2] = {0}; /* of any kind; with addresses */
    for (unsigned column = 1; column <= MIN(layout.last, MAX_CELLS); column++)
        for (int kind = 0; kind <= tallies[column].is_addresses; kind++)
            if (tallies[column].cells && column != layout.access && column != layout.process)
                found[kind] = column, count[kind]++;
    if (count[0] != 1 && count[1] != 1)
        refuse(head.rows->line,
               "'%s' has several columns that could hold the pages. Give "
               "format=column:N for the right one, and pid-column=N if another holds processes",
               shown(head.rows));
    return found[count[0] != 1];
}

/* Settles whether it is a table, and how its columns are counted. */
static void find_shape(void)
{
    struct layout named = header_read(meanings);
    header_says_pages = (meanings[named.page] & (NAME_PAGE | NAME_ADDRESS)) == NAME_PAGE;
    const struct row *first = head.rows;
    take_tallies(&(struct layout){.by_position = true});
    /* In a string of letters, r, w, l and s are pages like any other. */
    bool letters = tallies[0].letters == tallies[0].cells;
    bool open = !layout.shape || (layout.shape == STRING && !layout.unseparated);
    if (open && !named.shape && !letters && (layout.group = group_length(first))) {
        layout.shape = SHAPE_UNKNOWN;
        take_tallies(&(struct layout){.by_position = true, .group = layout.group});
    }
    /* Two columns are read by position even under a header, which keeps them on the fast path. */
    bool needs_header =
        named.shape && (tallies[3].cells * 2 >= head.count || named.process ||
                        !(tallies[0].words[READ_WRITE] + tallies[0].words[LOAD_STORE]));
    unsigned access = layout.shape || letters || needs_header ? 0 : find_access_column();

    if (access &&
        (head.count > 1 || layout.group || tallies[0].is_addresses || first->count <= 3)) {
        layout.shape = TABLE;
        layout.by_position = true;
        layout.access = access;
        while (tallies[layout.last + 1].cells * 2 > tallies[1].cells ||
               layout.last < MAX(2, access))
            layout.last++;
    } else if (named.shape && (!layout.shape || (layout.shape == TABLE && !layout.last))) {
        named.notation = layout.notation;
        named.page = layout.page ? layout.page : named.page;
        named.access = named.access == named.page ? 0 : named.access;
        named.words = named.access ? named.words : NO_WORDS;
        layout = named;
    } else if (layout.shape ? layout.shape == TABLE && !layout.last
                            : options.pid_column || options.write_column) {
        layout.shape = TABLE;
        layout.by_position = !has_columns(first) && first->count > 1;
        bool may_widen = head.title_count && !layout.by_position;
        layout.last = may_widen ? UINT32_MAX : column_of(&layout, first, first->count - 1);
    } else if (!layout.shape) {
        recognise_list();
    }
}

/* "WRITE 130 78" beside "READ 4": every write has one more column than every read. */
static void allow_data_after_writes(void)
{
    unsigned widths[2] = {0}; /* of reads; of writes */
    for (const struct row *row = head.rows; row < head.rows + head.count; row++) {
        const struct cell *access = row->cells;
        while (access < row->cells + row->count - 1 && !access->access)
            access++;
        bool writes = cell_is(access, access_words[READ_WRITE].writes) ||
                      cell_is(access, access_words[LOAD_STORE].writes);
        unsigned width = column_of(&layout, row, row->count - 1);
        if (!access->access || (widths[writes] && widths[writes] != width))
            return;
        widths[writes] = width;
    }
    if (widths[0] >= MAX(2, layout.page) && widths[1] == widths[0] + 1 && !layout.process &&
        !options.pid_column) {
        layout.writes_have_data = true;
        layout.last = widths[0];
    }
}

static void find_roles(void)
{
    if (!head.line_label[0] && !layout.group)
        allow_data_after_writes();
    if (option_given("pid-column"))
        layout.process = options.pid_column;
    if (options.write_column)
        layout.access = options.write_column, layout.words = NO_WORDS;
    if (layout.offset && layout.process) /* (process, page) */
        layout.page = layout.offset = 0;
    const struct tally *left = &tallies[1];
    if (!layout.page) {
        layout.page = find_page_column();
        /* As in "s 0x1fffff50 1", where some lines lack the last number. */
        layout.may_have_size =
            layout.by_position && layout.access == 1 && layout.page == 2 && layout.last <= 3;
        layout.last = layout.may_have_size ? 2 : layout.last;
        /* A time or a count would keep rising. */
        if (layout.page > 1 && layout.access > 1 && !option_given("pid-column") &&
            left->numbers == left->cells && left->first && left->first->length <= LONGEST_PID &&
            (left->falls || left->rises * 2 < left->cells - 1 || scan.event_line)) {
            layout.process = 1;
            notice("column 1 is read as the process; give pid-column=0 if it is something else");
        }
    }
    for (unsigned column = 1; !layout.access && column <= MAX_CELLS; column++)
        if (tallies[column].first && tallies[column].first->access && column != layout.page &&
            (!head.line_label[0] || tallies[column].first->length > 1 ||
             column == layout.page + 1) &&
            column != layout.process)
            layout.access = column;
    if (layout.page == layout.process || layout.page == layout.access)
        refuse(0, "column %u cannot hold the pages and something else", layout.page);

    if (layout.access && !layout.words) {
        const unsigned *votes = tallies[layout.access].words;
        layout.words = READ_WRITE;
        for (unsigned words = LOAD_STORE; words <= (options.write_column ? DINERO : LOAD_STORE);
             words++)
            layout.words = votes[words] > votes[layout.words] ? words : layout.words;
    }
}

/* A number that is dropped could have been the process, or the mark of a write. */
static void doubt_unused(unsigned column)
{
    const struct tally *tally = &tallies[column];
    const struct cell *cell = tally->first;
    if (!cell || !(cell->value.kind || is_digit(cell->text[0])) || column == layout.page ||
        column == layout.access || column == layout.process ||
        (layout.writes_have_data && column > layout.last) ||
        (head.line_label[0] && column > layout.page + 2) ||
        (meanings[column] && !(meanings[column] & (NAME_UNKNOWN | NAME_WRITE))) ||
        (tally->cells > 2 && tally->steps == tally->cells - 1))
        return;
    if (layout.may_have_size && cell->column == 2 && cell[-1].column == 1)
        return; /* Lackey's size, as in "I 04001ffe,4" */
    char writes[64] = "";
    if (!layout.access && tally->words[DINERO] == tally->cells)
        format(writes, sizeof writes, "write-column=%u if 1 marks a write, or ", column);
    if (layout.process || option_given("pid-column") || tally->is_addresses || !tally->values)
        notice("column %u is not used; give %sformat=column:%u if it holds the pages", column,
               writes, has_columns(head.rows) ? cell->column : column);
    else
        notice("column %u is not used; give %spid-column=%u if it holds processes", column, writes,
               column);
}

static enum notation find_notation(const struct tally *pages)
{
    if (layout.unseparated)
        return is_digit(pages->first->text[0]) ? DECIMAL : LETTERS;
    if (pages->values && pages->marked_bits == pages->values)
        return BINARY_IF_MARKED;
    bool has_words = layout.words && layout.words != WRITE_FLAG;
    if (!has_words && pages->values > 1 && pages->words[READ_WRITE] == pages->values && !text.typed)
        refuse(head.rows->line,
               "there are only R and W, without addresses. If these are pages, give %s",
               format_with(LETTERS));
    if (layout.words != LOAD_STORE && pages->first &&
        pages->letters * 2 + (pages->first->value.kind == LETTER) > pages->values)
        return LETTERS;
    /* 0b101 is also a hex number, but not beside 0x. */
    if (!has_words &&
        (!pages->is_bare_hex || (pages->marked && pages->marked_bits == pages->bare_hex)))
        return pages->marked * 2 >= MAX(1, pages->values) ? HEX_IF_MARKED : DECIMAL;
    if (layout.words != READ_WRITE || pages->is_addresses || pages->values == 0)
        return HEX;

    /* Plain digits beside R and W: a course's file holds hex, and a typed string holds pages. */

    if (header_says_pages || layout.group)
        return DECIMAL;
    if (layout.access < layout.page)
        refuse(head.rows->line, "the number in '%s' may be decimal or a hex address. Give %s or %s",
               shown(head.rows), format_with(DECIMAL), format_with(HEX));
    layout.doubted = pages->numbers == pages->values;
    if (layout.doubted)
        notice("the numbers before R and W are read as hex addresses; give %s if they are decimal",
               format_with(DECIMAL));
    return HEX;
}

/* Digits alone do not show their base. */
static void doubt_decimal(const struct tally *numbers)
{
    uint32_t size = string_page_size(false);
    bool looks_binary = numbers->bits == numbers->values && numbers->longest >= 4 &&
                        numbers->powers_of_ten < numbers->values;
    bool looks_hex = numbers->zero_led && size && !(size & (size - 1));
    if (looks_binary)
        notice("the numbers have only the digits 0 and 1, and are read as decimal; give %s if they "
               "are binary, or %s if they are hex",
               format_with(BINARY), format_with(HEX));
    else if (looks_hex)
        notice("the numbers have leading zeroes, and are read as decimal; give %s if they are hex",
               format_with(HEX));
    layout.doubted |= looks_binary || looks_hex;
}

void recognise(void)
{
    if (scan.version >= 2 && !options.format) /* most of its first lines may be X */
        layout = (struct layout){TABLE,
                                 HEX,
                                 .page = 1,
                                 .access = 2,
                                 .last = 2,
                                 .words = READ_WRITE,
                                 .by_position = true};
    bool is_preset = layout.last && !head.line_label[0];
    if (head.line_label[0])
        memset(meanings, 0, sizeof meanings), header_says_pages = true;
    else
        find_shape();
    if (layout.shape == TABLE) {
        take_tallies(&layout);
        find_roles();
        for (unsigned column = 1; !is_preset && column <= MAX_CELLS; column++)
            doubt_unused(column);
    } else if (options.pid_column || options.write_column) {
        refuse(0, "a string has no columns; write 2:7w for a write to page 7 of process 2");
    }
    const struct tally *pages = &tallies[layout.shape == ONE_A_LINE ? 1 : layout.page];
    if (!layout.notation) {
        layout.notation = find_notation(pages);
        if (layout.notation == DECIMAL && !layout.unseparated)
            doubt_decimal(pages);
        if (layout.notation == BINARY_IF_MARKED && pages->longest == HEX_ADDRESS_DIGITS)
            notice("numbers such as '%s' are read as binary; give %s if they are hex",
                   shown_cells(pages->first, 1), format_with(HEX));
    }
    layout.prefixes = pages->first ? pages->first->value.prefixes : 0;
}

void allow_mixed_bases(void)
{
    const struct tally *numbers = &tallies[layout.shape == ONE_A_LINE ? 1 : layout.page];
    unsigned marked = numbers->marked + numbers->marked_bits;
    bool is_uniform = numbers->marked == numbers->values || numbers->marked_bits == numbers->values;
    if (layout.notation == HEX || layout.notation == BINARY || layout.notation == LETTERS ||
        marked == 0 || (is_uniform && layout.notation != DECIMAL))
        return;
    if (layout_from_format().notation != DECIMAL && marked + numbers->zeroes < numbers->values)
        notice(
            "only some addresses have a mark such as 0x, and the others are read as decimal; give "
            "%s if they are hex too",
            format_with(HEX));
    layout.notation = MIXED;
}
