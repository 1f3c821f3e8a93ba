/* The values of format=, and what a column of the head holds. */
#include "tools/sim/trace/layout.h"
#include "lib/options.h"
#include "lib/output.h"
#include "lib/refs_reader.h"
#include "lib/string.h"

#include <strings.h>

#define COLUMN_WORD "column:"

#define HEX_DIGITS    4 /* a shorter number with a letter in it is more likely a slip */
#define PADDED_DIGITS 5 /* only addresses are padded with zeroes to this width */

#define TWO_COLUMNS  .by_position = true, .last = 2
#define ACCESS_FIRST TWO_COLUMNS, .access = 1, .page = 2, .may_have_size = true

static const struct {
    const char *name;
    struct layout layout;
} formats[] = {
    {"auto", {SHAPE_UNKNOWN}},
    {"hex-rw", {TABLE, HEX, TWO_COLUMNS, .page = 1, .access = 2, .words = READ_WRITE}},
    {"load-store", {TABLE, HEX, ACCESS_FIRST, .words = LOAD_STORE}},
    {"lackey", {TABLE, HEX, ACCESS_FIRST, .words = LOAD_STORE}},
    {"dinero", {TABLE, HEX, ACCESS_FIRST, .words = DINERO}},
    {"pairs", {TABLE, TWO_COLUMNS, .page = 1, .offset = 2, .group = 2}},
    {"blocks", {ONE_A_LINE, DECIMAL}},
    {"string", {STRING}},
    {"digits", {STRING, .unseparated = true}},
    {"decimal", {.notation = DECIMAL}},
    {"hex", {.notation = HEX}},
    {"binary", {.notation = BINARY}},
    {"letters", {.notation = LETTERS}},
};

struct layout layout;
struct tally tallies[MAX_CELLS + 1];

static _Noreturn void refuse_format(void)
{
    char valid[160];
    size_t length = 0;
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        length += format(valid + length, sizeof valid - length, "%s, ", formats[i].name);
    bad_input("format=%.*s is not valid: use %sor " COLUMN_WORD "N with N from 1 to %d. A layout "
              "and a notation combine, as in format=column:2,hex",
              80, options.format, valid, MAX_CELLS);
}

static struct layout find_format(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (same_name(name, formats[i].name))
            return formats[i].layout;
    uint32_t column;
    if (strncasecmp(name, COLUMN_WORD, strlen(COLUMN_WORD)) != 0 ||
        !read_number(name + strlen(COLUMN_WORD), &column) || column < 1 || column > MAX_CELLS)
        refuse_format();
    return (struct layout){TABLE, .page = column};
}

struct layout layout_from_format(void)
{
    struct layout given = {SHAPE_UNKNOWN};
    for (const char *at = options.format; at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL) {
        char name[32];
        format(name, sizeof name, "%.*s", (int)strcspn(at, ","), at);
        struct layout part = find_format(name);
        if ((given.shape && part.shape) || (given.notation && part.notation))
            refuse_format();
        enum notation notation = given.notation ? given.notation : part.notation;
        given = part.shape ? part : given;
        given.notation = notation;
    }
    return given;
}

const char *format_with(enum notation notation)
{
    static const char *const names[] = {
        [DECIMAL] = "decimal", [HEX] = "hex", [BINARY] = "binary", [LETTERS] = "letters"};
    static char words[LETTERS + 1][64];
    struct layout given = layout_from_format();
    bool add = given.shape && !given.notation;
    format(words[notation], sizeof *words, "format=%s%s%s", add ? options.format : "",
           add ? "," : "", names[notation]);
    return words[notation];
}

unsigned cells_in_column(const struct layout *table, const struct row *row, unsigned column,
                         const struct cell **first)
{
    unsigned count = 0;
    *first = NULL;
    for (unsigned i = 0; i < row->count; i++)
        if (column_of(table, row, i) == column && count++ == 0)
            *first = &row->cells[i];
    return count;
}

static void add_cell(struct tally *tally, const struct cell *cell)
{
    const struct value *value = &cell->value;
    tally->first = tally->cells++ ? tally->first : cell;
    tally->values += value->kind != NO_VALUE;
    tally->letters += value->kind == LETTER;
    tally->marked += value->kind == MARKED_HEX;
    tally->bare_hex += value->kind == BARE_HEX && value->digit_count >= HEX_DIGITS;
    tally->padded +=
        value->kind == DIGITS && value->digit_count >= PADDED_DIGITS && *value->digits == '0';
    tally->unseparated += is_unseparated(cell->text, cell->length);
    tally->bits += value_is_bits(value);
    tally->powers_of_ten += value_is_bits(value) &&
                            (value->digit_count == 1 || *value->digits == '1') &&
                            strspn(value->digits + 1, "0") + 1 >= value->digit_count;
    struct value stripped = *value;
    tally->marked_bits += value_strip_binary_mark(&stripped);
    tally->longest = MAX(tally->longest, (unsigned)value->digit_count);
    tally->zero_led += value->kind == DIGITS && value->digit_count > 2 && *value->digits == '0';
    tally->opens += cell->opens;
    tally->barred += cell->bars && tally->cells > 1;
    for (unsigned words = READ_WRITE; words <= DINERO; words++)
        tally->words[words] += (cell->length == 1 || !value->kind) && is_access_word(cell, words);
    /* One slip, such as 12a, never turns a file into hex. */
    tally->is_bare_hex =
        tally->bare_hex >= MIN(2, MAX(1, tally->values)) && tally->bare_hex * 4 >= tally->values;
    tally->is_addresses = tally->is_bare_hex || tally->marked || tally->padded;

    uint64_t number;
    if (value->kind != DIGITS || !value_number(value, 10, &number))
        return;
    tally->zeroes += number == 0;
    if (tally->numbers++ > 0) {
        tally->rises += number > tally->last_number;
        tally->falls += number < tally->last_number;
        tally->steps += number == tally->last_number + 1 && tally->steps + 2 == tally->cells;
    }
    tally->last_number = number;
}

void take_tallies(const struct layout *table)
{
    memset(tallies, 0, sizeof tallies);
    for (const struct row *row = head.rows; row < head.rows + head.count; row++) {
        for (unsigned i = 0; i < row->count; i++) {
            add_cell(&tallies[0], &row->cells[i]);
            add_cell(&tallies[MIN(column_of(table, row, i), MAX_CELLS)], &row->cells[i]);
        }
    }
}
