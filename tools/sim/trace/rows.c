/* The general way through a trace: symbol by symbol, past comments, into cells and rows. */
#include "tools/sim/trace/rows.h"
#include "lib/options.h"
#include "lib/output.h"
#include "lib/string.h"
#include "tools/sim/trace/recording.h"
#include "tools/sim/trace/size_limits.h"
#include "tools/sim/trace/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

/* Each symbol stands for one ASCII character, or for one of these. */
enum {
    AS_IT_IS = 0x80,
    ARROW,
    BLOCK_COMMENT
};

#define FIRST_OF_SYMBOLS "\r\v\f#/-=<`\x1a" /* those below that start in ASCII */

static const struct {
    uint8_t stands_for;
    const char *spellings; /* with a space after each */
} symbols[] = {
    {'\n', "\r\r\n \r\n \r \v \f \xc2\x85 \u2028 \u2029 "},
    /* A spreadsheet's errors must not vanish as comments. */
    {AS_IT_IS, "#N/A #REF! #NUM! #NAME? #VALUE! #DIV/0! "},
    {'#', "// "},
    {BLOCK_COMMENT, "/* "},
    {ARROW, "-> --> => ==> <- \u2192 \u2190 "},
    {'"', "=\" \u201c \u201d "}, /* ="0041" keeps a spreadsheet from dropping the zeroes */
    {',', "\u3001 \uff64 "},
    {'-', "\u2013 \u2014 \u2212 \x96 "},
    {'(', "\u27e8 \u3010 "},
    {')', "\u27e9 \u3011 "},
    /* Spaces of all widths; the byte-order mark, of which files joined by cat have several; DOS's
     * end of file; a bullet; the ideographic full stop. */
    {' ',
     "\u00a0 \xa0 \u202f \u2002 \u2003 \u2007 \u2009 \u200a \u200b \u3000 \ufeff \x1a ` \u2022 "
     "\u3002 "},
};

struct symbol {
    uint8_t is;
    size_t length;
};

struct scan scan;

static struct place {
    bool quoted, opened;
    unsigned column, commas_since_cell;
} place;

/* Rows keep their cells here: the titles and the head at first, and then one row at a time. */
static struct cell cell_store[1 << 16];
static char text_store[4 * MAX_CELL_BYTES];
static size_t cells_used, text_used;

static struct symbol symbol_at(const char *at)
{
    uint8_t first = (uint8_t)*at;
    if (isalnum(first) || (first < 0x80 && !strchr(FIRST_OF_SYMBOLS, first)))
        return (struct symbol){first, 1};
    for (size_t i = 0; i < COUNT_OF(symbols); i++) {
        size_t length;
        for (const char *listed = symbols[i].spellings; *listed; listed += length + 1) {
            length = (size_t)(strchr(listed, ' ') - listed);
            if (*listed == *at && memcmp(at, listed, length) == 0)
                return (struct symbol){symbols[i].stands_for, length};
        }
    }
    /* U+FF01 to U+FF5E are ASCII at full width. */
    size_t length = MAX(1, utf8_length(at));
    unsigned code = first == 0xef && length == 3 ? (at[1] & 0x3f) << 6 | (at[2] & 0x3f) : 0;
    if (code > 0xf00 && code < 0xf5f)
        return (struct symbol){(uint8_t)(code - 0xf00 + ' '), length};
    return (struct symbol){MIN(first, AS_IT_IS), length};
}

static bool is_part_of_cell(uint8_t is)
{
    return isalnum(is) || is == AS_IT_IS ||
           (is < 0x7f && is > ' ' && !strchr(",;|\"[({<>})]#", is));
}

static void skip_to_line_end(void)
{
    while (text_remains() && *text.at) {
        struct symbol next = symbol_at(text.at);
        if (next.is == '\n')
            break;
        text.at += next.length;
    }
}

static void pass(struct symbol symbol)
{
    text.at += symbol.length;
    text.line += symbol.is == '\n';
}

static void skip_block_comment(void)
{
    uint64_t first_line = text.line;
    for (text.at += 2; text_remains() && memcmp(text.at, "*/", 2) != 0;)
        pass(symbol_at(text.at));
    if (!text_remains())
        refuse(first_line, "the comment that starts with /* is never closed");
    text.at += 2;
}

static bool at_whole_line_comment(const char *at)
{
    if (at[0] == '-' && at[1] == '-') { /* "-- a remark" or Valgrind's "--1234--", but not "--5" */
        size_t digits = strspn(at + 2, "0123456789");
        return digits == 0 || at[2 + digits] == '-';
    }
    return at[0] == '%' || (at[0] == '=' && at[1] == '=');
}

static void skip_line_comment(void)
{
    if (strncasecmp(text.at, RECORDING_TITLE, strlen(RECORDING_TITLE)) == 0) {
        const char *version = text.at + strlen(RECORDING_TITLE);
        int length = (int)MIN(strspn(version, "0123456789."), 20);
        char *end;
        unsigned long number = strtoul(version, &end, 10);
        if (number < 1 || number > RECORDING_VERSION || end != version + length)
            refuse(text.line,
                   "this trap14 trace is of version %.*s, and this trap14 reads only "
                   "versions 1 to %d",
                   length ? length : 1, length ? version : "?", RECORDING_VERSION);
        scan.version = MAX(scan.version, (unsigned)number);
    }
    skip_to_line_end();
}

/* The length of a number like 1,234 that fills its quotes, or 0. It is no list of two pages. */
static size_t grouped_number_length(const char *at)
{
    size_t first_group = strspn(at, "0123456789"), length = first_group;
    while (length < 28 && at[length] == ',' && strspn(at + length + 1, "0123456789") == 3)
        length += 4;
    return first_group >= 1 && first_group <= 3 && at[length] == '"' ? length : 0;
}

/* "7 - 0" is "7-0". Returns how far on the second value starts, or 0. */
static size_t spaced_dash_length(const char *at)
{
    struct symbol dash = symbol_at(at + 1);
    const char *next = at + 1 + dash.length + 1;
    bool value_follows = is_digit(*next) || (isalpha((uint8_t)*next) && !isalpha((uint8_t)next[1]));
    return dash.is == '-' && next[-1] == ' ' && value_follows ? (size_t)(next - at) : 0;
}

/* Copies the cell's text, in ASCII where there is a stand-in, and returns its length. */
static size_t read_cell_text(char *copy)
{
    bool is_number =
        isdigit(symbol_at(text.at).is) || prefix_length(text.at) || is_process_letter(text.at);
    size_t length =
        place.quoted && place.commas_since_cell <= 1 ? grouped_number_length(text.at) : 0;
    memcpy(copy, text.at, length);
    text.at += length;
    if (length == 0)
        text.at +=
            join_digit_groups(text.at, !scan.in_line || place.commas_since_cell, copy, &length);
    while (text_remains()) {
        struct symbol next = *text.at == '=' ? (struct symbol){'=', 1} : symbol_at(text.at);
        if (next.is == ' ' && !scan.in_table && (is_number || length == 1 || copy[1] == '-') &&
            spaced_dash_length(text.at))
            next = (struct symbol){'-', spaced_dash_length(text.at)};
        if (!is_part_of_cell(next.is))
            break;
        if (length >= MAX_CELL_BYTES)
            refuse(text.line, "more than %d characters follow each other without a separator",
                   MAX_CELL_BYTES);
        if (next.is == AS_IT_IS)
            memcpy(copy + length, text.at, next.length);
        else
            copy[length] = (char)next.is;
        length += next.is == AS_IT_IS ? next.length : 1;
        text.at += next.length;

        /* "refs=7" and "Lab 3: 7" have a label that ends here; 12:30, P1:7 and W:7 have none. */
        if ((next.is == ':' || next.is == '=') && !is_number)
            break;
    }
    /* After a short page, (W) is a w and (R) is nothing. */
    const char *mark = text.at + (*text.at == ' ');
    if (*mark == '(' && mark[2] == ')' && is_among(mark + 1, 1, "r w") && !options.pagesize &&
        (length == 1 ||
         (length <= 3 && is_digit(copy[0]) && is_digit(copy[1]) && is_digit(copy[length - 1])))) {
        copy[length] = 'w';
        length += to_lower(mark[1]) == 'w';
        text.at = mark + 3;
    }
    return length;
}

static void read_cell(struct row *row)
{
    if (cells_used == COUNT_OF(cell_store) || text_used > sizeof text_store - 2 * MAX_CELL_BYTES)
        refuse(text.line, "the rows up to here are too many or too long to hold at once");
    char *copy = text_store + text_used;
    size_t length = read_cell_text(copy);
    text_used += length + 1;

    /* Python prints ['a', 'b'], and spreadsheets keep the zeroes of '0041. */
    if (length > 1 && copy[0] == '\'')
        copy++, length--;
    if (length > 1 && copy[length - 1] == '\'')
        length--;
    if (scan.colons == COLON_ACCESS &&
        is_among(copy, length, "r: w: read: write: i: l: s: m: load: store:"))
        length--;
    copy[length] = '\0';

    struct cell *cell = &cell_store[cells_used++];
    *cell = (struct cell){copy,
                          length,
                          .column = place.column + 1,
                          .bars = scan.bars,
                          .after_gap = scan.in_line && place.commas_since_cell > 1,
                          .opens = place.opened};
    cell_classify(cell);
    if (row->count++ == 0)
        row->line = text.line;
    scan.in_line = true;
    scan.bars = place.commas_since_cell = 0;
    place.opened = false;
}

static void pass_punctuation(struct row *row, struct symbol symbol)
{
    uint8_t is = symbol.is;

    if (is == 0x7f || (is < ' ' && is != '\t'))
        refuse(text.line, "the byte 0x%02x is not text: this is a binary file, or a damaged one",
               is);
    pass(symbol);
    bool comma = is == ',' || is == ';', opens = strchr("[({<", is);
    place.quoted ^= is == '"';
    place.opened |= opens;
    place.commas_since_cell = is == '|' ? 0 : place.commas_since_cell + comma;
    place.column += !place.quoted && (comma || is == '\t' || (is == '|' && !options.marked_ticks));
    scan.bars += is == '|';
    row->has_arrow |= is == ARROW;
    row->open_brackets += opens - (strchr("])}>", is) != NULL);
}

/* Stops early if the row fills up. */
static void read_to_line_end(struct row *row)
{
    while (text_remains()) {
        struct symbol next = symbol_at(text.at);
        if (next.is == '\n') {
            pass(next);
            break;
        }
        if (next.is == ' ' || (next.is == '#' && scan.in_table && row->count &&
                               !row->cells[row->count - 1].value.kind))
            pass(next);
        else if (next.is == '#' ||
                 (!scan.in_line && !scan.in_table && at_whole_line_comment(text.at)))
            skip_line_comment();
        else if (next.is == BLOCK_COMMENT)
            skip_block_comment();
        else if (!is_part_of_cell(next.is))
            pass_punctuation(row, next);
        else if (row->count < MAX_CELLS)
            read_cell(row);
        else
            return;
    }
    place = (struct place){0};
    scan.in_line = false;

    /* A string may end a sentence: "7, 0, 1." */
    struct cell *last = row->count ? &row->cells[row->count - 1] : NULL;
    if (last && last->length > 1 && last->text[last->length - 1] == '.') {
        text_store[last->text - text_store + --last->length] = '\0';
        cell_classify(last);
    }
}

/* A lone "-" is no rule: it may stand for a missing value. */
static bool is_rule(const struct row *row)
{
    for (const struct cell *cell = row->cells; cell < row->cells + row->count; cell++)
        if (cell->value.kind || cell->text[strspn(cell->text, "*-=_+:~")] ||
            (row->count == 1 && cell->length < 3 && cell->text[0] != '*'))
            return false;
    return row->count > 0 && !(scan.in_table && cell_is(row->cells, "-"));
}

bool row_read(struct row *row)
{
    for (size_t text_before = text_used; text_remains(); text_used = text_before) {
        bool whole_line = !scan.in_line;
        *row = (struct row){text.line, cell_store + cells_used};
        read_to_line_end(row);
        if (whole_line && is_rule(row)) {
            scan.rules++;
        } else if (whole_line && row->count == 2 && row->cells[1].value.kind == DIGITS &&
                   cell_is(row->cells, "start stop")) {
            scan.event_line = scan.event_line ? scan.event_line : row->line;
        } else {
            scan.open_brackets += row->open_brackets;
            scan.bracket_line = row->open_brackets ? row->line : scan.bracket_line;
            if (row->count > 0)
                return true;
        }
        cells_used -= row->count;
    }
    return false;
}

void rows_forget(void)
{
    cells_used = text_used = 0;
}

void rows_start(uint32_t lines_to_skip)
{
    scan = (struct scan){0};
    place = (struct place){0};
    rows_forget();
    while (text.line <= lines_to_skip && text_remains())
        pass(symbol_at(text.at));
    scan.colons = find_colon_prefix(text.at, text.end);
}
