/* Tells the words above and before the references from references. A title needs real words:
 * whatever could be a damaged reference is left to be refused. */
#include "lib/refs_reader.h"
#include "lib/string.h"
#include "tools/sim/trace/layout.h"
#include "tools/sim/trace/text.h"

#include <ctype.h>

#define LIST_LENGTH    3 /* this many values in a row are data, whatever else the line holds */
#define ADDRESS_DIGITS 6

struct head head;

/* Letters in any script. 0xe2 and 0xef lead signs, such as the minus. */
static unsigned letter_weight(uint8_t byte)
{
    if (byte >= 0xc0)
        return byte == 0xe2 || byte == 0xef ? 0 : byte < 0xe0 ? 1 : 2;
    return isalpha(byte) != 0;
}

static bool is_word(const struct cell *cell)
{
    if (cell->value.kind || cell->access || is_digit(cell->text[0]) || cell->text[0] == '#' ||
        cell_is(cell, "and nan na n/a null none inf -inf"))
        return false;
    unsigned letters = 0, beyond_hex = 0, digits = 0;
    for (const char *at = cell->text; *at; at++) {
        letters += letter_weight((uint8_t)*at);
        beyond_hex += isxdigit((uint8_t)*at) ? 0 : letter_weight((uint8_t)*at);
        digits += is_digit(*at);
    }
    return digits ? beyond_hex >= 3 || (letters >= 4 && letters > 2 * digits) : letters >= 2;
}

static bool is_address(const struct value *value)
{
    return (value->kind == MARKED_HEX && !value->ornate) || value->digit_count >= ADDRESS_DIGITS;
}

static bool ends_with_colon(const struct cell *cell)
{
    return strchr(":=", cell->text[cell->length - 1]);
}

struct census {
    unsigned words, familiar, values, plain_values, longest_list, addresses_and_accesses;
};

static struct census take_census(const struct row *row, unsigned from)
{
    struct census census = {0};
    unsigned list = 0;
    for (const struct cell *cell = row->cells + from; cell < row->cells + row->count; cell++) {
        bool plain = cell->value.kind && !cell->value.ornate;
        census.words += is_word(cell);
        census.familiar += is_word(cell) && (name_meanings(cell) & ~NAME_UNKNOWN);
        census.values += cell->value.kind != NO_VALUE;
        census.plain_values += plain;
        list = plain ? list + 1 : 0;
        census.longest_list = MAX(census.longest_list, list);
        census.addresses_and_accesses += cell->access || is_address(&cell->value);
    }
    return census;
}

static bool is_title(const struct row *row)
{
    const struct cell *first = row->cells;
    struct census census = take_census(row, 0);
    if (census.words == 0 || row->count == MAX_CELLS || census.longest_list >= LIST_LENGTH)
        return false;
    if (is_digit(first->text[0]))
        return census.words >= 2 && census.words > census.plain_values &&
               !is_address(&first->value) && !first[1].access;
    /* One strange word beside an R or an address is a slip: "zzzz R", "Reed 0x1234". */
    return census.words > 1 || census.familiar || ends_with_colon(first) ||
           !census.addresses_and_accesses;
}

static unsigned last_word_meanings(const struct row *row, unsigned count)
{
    while (count > 0 && !is_word(&row->cells[count - 1]))
        count--;
    return count ? name_meanings(&row->cells[count - 1]) : 0;
}

static bool names_references(const struct row *row, unsigned count)
{
    return last_word_meanings(row, count) & (NAME_STRING | NAME_TRACE | NAME_PAGE | NAME_ADDRESS);
}

/* How many cells form a label, as in "Reference string: 7, 0, 1". */
static unsigned label_length(const struct row *row)
{
    unsigned length = row->count;
    while (length > 0 && !ends_with_colon(&row->cells[length - 1]))
        length--;
    bool number_first = is_digit(row->cells[0].text[0]);
    if (length > (number_first ? 1 : 0)) {
        /* One value is a setting, as in "Frames: 3", unless the label says otherwise. */
        struct census rest = take_census(row, length);
        unsigned values = names_references(row, length) ? rest.values : rest.plain_values;
        if (values >= (last_word_meanings(row, length) & NAME_STRING ? 1 : 2) &&
            values > rest.words)
            return number_first && row->cells[1].value.kind ? 0 : length;
    }
    /* Without a colon, as in a spreadsheet's row: Page,7,0,1 */
    bool named = false;
    for (length = 0; length < row->count && is_word(&row->cells[length]);)
        named |= names_references(row, ++length);
    struct census rest = take_census(row, length);
    return named && rest.values >= LIST_LENGTH && !rest.words ? length : 0;
}

static void start_data(struct row row, unsigned label)
{
    head.label = (struct row){row.line, row.cells, label};
    head.label_names_references = names_references(&row, label);
    head.in_brackets = scan.open_brackets > 0;
    row.cells += label;
    row.count -= label;
    row.cells[0].after_gap = false;
    head.rows[0] = row;
    head.count = 1;
}

static bool is_lone_word_in_one_case(const struct row *row)
{
    const char *word = row->cells->text;
    return row->count == 1 && (!word[strspn(word, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")] ||
                               !word[strspn(word, "abcdefghijklmnopqrstuvwxyz")]);
}

/* If only titles were found, the last may be the string: "PQRPS", or "Order: 7-0-1". */
static void reconsider_last_title(void)
{
    if (head.title_count == 0)
        refuse(
            0,
            "it holds no references: it is empty but for comments, punctuation or skipped lines");
    const struct row *row = &head.titles[head.title_count - 1];
    unsigned label = row->count;
    while (label > 0 && !ends_with_colon(&row->cells[label - 1]))
        label--;
    const struct cell *last = &row->cells[row->count - 1];
    struct census rest = take_census(row, label);
    bool is_string =
        label + 1 == row->count
            ? last->joint || (is_unseparated(last->text, last->length) && !rest.familiar)
            : rest.values > 1 && !rest.words;
    if (!is_string && labelled_lines_adopt())
        return;
    if (!is_string)
        refuse(head.titles[0].line, "'%s' is not a reference, and no reference follows it",
               shown(head.titles));
    if (head.title_count > 1 && is_lone_word_in_one_case(row) && is_lone_word_in_one_case(row - 1))
        refuse(row[-1].line,
               "'%s' may be a title or pages. Give skip=%llu if it is a title, or "
               "format=digits if each letter is a page",
               shown(row - 1), U64(row[-1].line));
    head.title_count--;
    start_data(*row, label);
}

/* "Access: 4  MISS  [1, 2, 4]" has enough numbers to pass for data, unlike the lines before it. */
static bool continues_titles(const struct row *row)
{
    if (head.title_count < 2 || !is_word(row->cells) || row->count < 3 || !is_word(row->cells + 2))
        return false;
    return strcmp(row->cells->text, head.titles[head.title_count - 1].cells->text) == 0;
}

void head_read(void)
{
    head.title_count = head.count = 0;
    head.line_label[0] = '\0';
    for (struct row row; head.count == 0 && row_read(&row);) {
        unsigned label = label_length(&row);
        bool is_data =
            label > 0 || !is_title(&row) || (layout.unseparated && is_lone_word_in_one_case(&row));
        bool may_be_labelled = is_data ? continues_titles(&row) : head.title_count == MAX_TITLES;
        if (may_be_labelled && labelled_lines_adopt()) {
            head.rows[head.count++] = row;
        } else if (is_data) {
            start_data(row, label);
        } else if (head.title_count == MAX_TITLES) {
            refuse(head.titles[0].line,
                   "'%s' is not a reference, and too many lines like it "
                   "follow for a title; start comments with #, or give skip=N",
                   shown(head.titles));
        } else {
            head.titles[head.title_count++] = row;
            scan.open_brackets -= row.open_brackets;
        }
    }
    if (head.count == 0)
        reconsider_last_title();
    while (head.count < HEAD_ROWS && row_read(&head.rows[head.count]))
        head.count++;
}
