/* Reads numbers in the base that their mark or format= gives, and says when the base is in doubt.
 */
#include "lib/notice.h"
#include "lib/options.h"
#include "lib/string.h"
#include "tools/sim/translate/cells.h"

#define BITS       "01"
#define DIGITS_0_9 "0123456789"
#define HEX_DIGITS DIGITS_0_9 "abcdefABCDEF"

/* A number without its marks. The base is 0 if it has none. */
struct digits {
    struct value value;
    unsigned base;
};

static unsigned format_base(void)
{
    return list_has_name(options.format, "hex")      ? 16
           : list_has_name(options.format, "binary") ? 2
                                                     : 0;
}

static bool has_only(struct digits digits, const char *allowed)
{
    return digits.value.digit_count > 0 &&
           strspn(digits.value.digits, allowed) >= digits.value.digit_count;
}

static struct digits without(struct digits digits, size_t before, size_t after, unsigned base)
{
    size_t count = digits.value.digit_count;
    count = count > before + after ? count - before - after : 0;
    return (struct digits){{DIGITS, digits.value.digits + before, count}, base};
}

static struct digits digits_of(const struct cell *cell, enum role role)
{
    struct digits all = {{DIGITS, cell->text, cell->length}};
    if (cell->length < 2)
        return all;
    const char *text = cell->text, *end = text + cell->length;
    if (end[-1] == ':') /* "Page 3: frame 7" */
        all = without(all, 0, 1, 0), end--;
    else if (cell->value.kind == DIGITS && cell->value.digits == text && !cell->joint &&
             text[cell->value.digit_count] == '.') /* a spreadsheet's 7.0 */
        return (struct digits){cell->value};
    if (text[0] == '0' && to_lower(text[1]) == 'x')
        return without(all, 2, 0, 16);
    if (to_lower(end[-1]) == 'h')
        return without(all, 0, 1, 16);
    if (to_lower(text[0]) == (role == SEGMENT ? 's' : 'p') && (role == SEGMENT || role == PAGE))
        return without(all, 1, 0, 0);

    /* In hex, 0B1 and 1B are numbers like any other. */
    struct digits prefixed = without(all, 2, 0, 2), suffixed = without(all, 0, 1, 2);
    if (format_base() != 16 && text[0] == '0' && text[1] == 'b' && has_only(prefixed, BITS))
        return prefixed;
    bool may_have_suffix = format_base() == 2 || (format_base() == 0 && cell->length > 4);
    if (may_have_suffix && to_lower(end[-1]) == 'b' && has_only(suffixed, BITS))
        return suffixed;
    return all;
}

/* What the numbers without marks in one column look like. */
struct look {
    const struct cell *long_one, *padded, *not_bits, *like_binary_mark;
    unsigned count, longest;
    bool has_marked_hex, counts_to_ten;
};

static struct look look_at_column(const struct source *source, enum role role)
{
    struct look look = {0};
    const struct cell *before = NULL;
    for_each_entry(entry, source)
    {
        const struct cell *cell = entry->cells[role];
        if (is_blank(entry, role))
            continue;
        struct digits digits = digits_of(cell, role);
        size_t length = digits.value.digit_count;
        look.has_marked_hex |= digits.base == 16;
        look.counts_to_ten |= before && cell_is(before, "9") && cell_is(cell, "10");
        before = cell;
        if (!digits.base && strncmp(cell->text, "0b", 2) == 0 &&
            has_only(without(digits, 2, 0, 2), BITS))
            look.like_binary_mark = cell;
        if (digits.base || !has_only(digits, DIGITS_0_9))
            continue;
        look.count++;
        look.longest = MAX(look.longest, (unsigned)length);
        if (length > 1 && !look.long_one)
            look.long_one = cell;
        if (length > 1 && digits.value.digits[0] == '0' && !look.padded)
            look.padded = cell;
        if (!has_only(digits, BITS) && !look.not_bits)
            look.not_bits = cell;
    }
    return look;
}

static void doubt(const struct source *source, const struct cell *example, const char *what)
{
    notice("numbers such as '%s' in %.*s %s", shown_cells(example, 1), 300, source->name, what);
}

static unsigned find_base(const struct source *source, enum role role)
{
    struct look look = look_at_column(source, role);
    if (format_base() == 16) {
        if (look.like_binary_mark)
            doubt(source, look.like_binary_mark,
                  "are read as hex, as format= says, and not as binary");
        else if (look.long_one && (source->is_typed || (look.counts_to_ten && role != FRAME)))
            doubt(source, look.long_one,
                  "are read as hex, as format= says; if they are decimal, leave out format= and "
                  "write 0x before each hex number");
        return 16;
    }
    if (format_base() == 2) {
        if (look.not_bits)
            doubt(source, look.not_bits,
                  "cannot be binary, so that whole column is read as decimal");
        return look.not_bits ? 10 : 2;
    }
    bool is_size = role == BASE || role == LENGTH; /* 100 and 1000 are common there */
    if (!look.long_one || list_has_name(options.format, "decimal"))
        return 10;
    if (!look.not_bits && (look.padded || (!is_size && look.longest + look.count >= 5)))
        doubt(source, look.padded ? look.padded : look.long_one,
              "have only the digits 0 and 1, and are read as decimal; give format=binary if they "
              "are binary, or format=hex if they are hex");
    else if (look.padded || (look.has_marked_hex && !source->is_typed))
        doubt(source, look.padded ? look.padded : look.long_one,
              "are read as decimal; give format=hex if they are hex");
    return 10;
}

uint64_t number_in(struct source *source, const struct entry *entry, enum role role)
{
    const struct cell *cell = entry->cells[role];
    if (!cell)
        refuse_entry(source, entry, "the %s is missing", role_name(role));
    if (!source->bases[role])
        source->bases[role] = find_base(source, role);
    struct digits digits = digits_of(cell, role);
    unsigned base = digits.base ? digits.base : source->bases[role];
    uint64_t number;
    if (has_only(digits, base == 16 ? HEX_DIGITS : base == 10 ? DIGITS_0_9 : BITS)) {
        if (!value_number(&digits.value, base, &number))
            refuse_entry(source, entry, "'%s' does not fit in 64 bits", shown_cells(cell, 1));
        return number;
    }
    if (has_only(digits, HEX_DIGITS))
        refuse_entry(source, entry,
                     "'%s' is not a %s number; give format=hex if the numbers are hex",
                     shown_cells(cell, 1), base == 2 ? "binary" : "decimal");
    if ((role == BASE || role == LENGTH) && base == 10 &&
        read_quantity(cell->text, UNIT_BYTES, &number))
        return number;
    refuse_entry(source, entry, "'%s' is not a whole number", shown_cells(cell, 1));
}
