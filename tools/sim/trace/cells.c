/* Says what a cell holds. One grammar serves every layout:
 *     [PROCESS:] [r|w|p] NUMBER-OR-LETTER [r|w], or two of them round "..", or more between dashes
 */
#include "lib/output.h"
#include "lib/string.h"
#include "tools/sim/trace/rows.h"

#include <ctype.h>
#include <strings.h>

#define SHOWN_LENGTH 40

const struct vocabulary access_words[] = {
    [READ_WRITE] = {"R or W", "r read", "w write"},
    [LOAD_STORE] = {"I, L, S or M", "i l load", "s m store"},
    [WRITE_FLAG] = {"1 for a write or 0 for a read", "0 false no n r read", "1 true yes y w write"},
    [DINERO] = {"Dinero's label 0, 1 or 2", "0 2", "1"},
};

bool is_among(const char *word, size_t length, const char *list)
{
    while (*list) {
        size_t listed = strcspn(list, " ");
        if (listed == length && strncasecmp(word, list, length) == 0)
            return true;
        list += listed + (list[listed] == ' ');
    }
    return false;
}

bool value_number(const struct value *value, unsigned base, uint64_t *number)
{
    *number = 0;
    for (size_t i = 0; i < value->digit_count; i++) {
        char c = to_lower(value->digits[i]);
        int digit = is_digit(c) ? c - '0' : c - 'a' + (base == 16 ? 10 : 0);
        if (__builtin_mul_overflow(*number, base, number) ||
            __builtin_add_overflow(*number, digit, number))
            return false;
    }
    return true;
}

bool value_is_bits(const struct value *value)
{
    return value->kind == DIGITS && strspn(value->digits, "01") >= value->digit_count;
}

bool value_strip_binary_mark(struct value *value)
{
    if (value->kind != BARE_HEX || value->digit_count < 3)
        return false;
    struct value bits = *value;
    bool has_prefix = bits.digits[0] == '0' && to_lower(bits.digits[1]) == 'b';
    bool has_suffix = bits.digit_count > 4 && to_lower(bits.digits[bits.digit_count - 1]) == 'b';
    bits.kind = DIGITS;
    bits.digits += has_prefix ? 2 : 0;
    bits.digit_count -= has_prefix ? 2 : 1;
    if (!(has_prefix || has_suffix) || !value_is_bits(&bits))
        return false;
    *value = bits;
    return true;
}

bool is_process_letter(const char *at)
{
    return scan.colons == COLON_PROCESS && isalpha((uint8_t)at[0]) && at[1] == ':' &&
           isalnum((uint8_t)at[2]);
}

size_t prefix_length(const char *at)
{
    if (scan.colons == COLON_ACCESS && is_among(at, 1, "r w i l s m") && at[1] == ':' &&
        isalnum((uint8_t)at[2]))
        return 2;
    size_t length = *at && strchr("rwp", to_lower(*at)) ? 1 + (at[1] == ':') : 0;
    return is_digit(at[length]) ? length : 0;
}

static const char *after_prefixes(const char *at, const char *end, struct value *value)
{
    const char *digits = at + (to_lower(*at) == 'p');
    struct value process = {DIGITS, digits, strspn(digits, "0123456789")};
    const char *page = digits + process.digit_count + 1;
    uint64_t number;
    if (is_process_letter(at) && at + 2 < end) {
        *value = (struct value){.prefixes = HAS_PROCESS, .process = to_lower(*at) - 'a' + 1u};
        at += 2;
    } else if (process.digit_count && page < end && page[-1] == ':' &&
               !is_among(page, (size_t)(end - page), "r w") &&
               value_number(&process, 10, &number) && number <= UINT32_MAX) {
        *value = (struct value){.prefixes = HAS_PROCESS, .process = (uint32_t)number};
        at = page;
    }
    size_t length = prefix_length(at);
    if (at + length >= end)
        return at;
    value->write = length && is_among(at, 1, "w s m");
    value->prefixes |= length && to_lower(*at) == 'p' ? HAS_P : 0;
    return at + length;
}

struct value parse_value(const char *at, const char *end)
{
    struct value value = {NO_VALUE};
    const char *start = at;
    at = value.digits = after_prefixes(at, end, &value);
    value.ornate = at > start;
    if (isalpha((uint8_t)*at) && (end - at == 1 || (end - at == 2 && to_lower(at[1]) == 'w'))) {
        value.kind = LETTER;
        at++;
    } else if (end - at > 2 && at[0] == '0' && to_lower(at[1]) == 'x') {
        value.kind = MARKED_HEX;
        at = value.digits += 2;
    } else {
        value.kind = DIGITS;
    }
    for (; value.kind != LETTER && at < end && isxdigit((uint8_t)*at); at++)
        if (value.kind == DIGITS && !is_digit(*at))
            value.kind = BARE_HEX;
    value.digit_count = (size_t)(at - value.digits);
    if (at < end && to_lower(*at) == 'h' && (value.kind == DIGITS || value.kind == BARE_HEX)) {
        value.kind = MARKED_HEX;
        value.ornate = true;
        at++;
    }

    /* A spreadsheet may write 7 as 7.00. Three zeroes could be a thousand. */
    const char *suffixes = value.kind == DIGITS ? "r w .0 .00 :r :w /r /w" : "r w :r :w";
    bool is_word = value.kind == BARE_HEX && !is_digit(*value.digits); /* "few" */
    if (!value.digit_count ||
        (at < end && (is_word || !is_among(at, (size_t)(end - at), suffixes))))
        return (struct value){NO_VALUE};
    value.write |= at < end && to_lower(end[-1]) == 'w';
    return value;
}

/* 7-0-1, but neither 1-9, which may be a range, nor a date. */
static bool is_chain(const struct cell *cell)
{
    size_t parts = 0, longest = 0;
    for (const char *at = cell->text; at < cell->text + cell->length; parts++) {
        size_t length = strcspn(at, "-");
        if (!parse_value(at, at + length).kind)
            return false;
        longest = MAX(longest, length);
        at += length + 1;
    }
    return parts > 3 || (parts == 3 && longest != sizeof "2024" - 1);
}

void cell_classify(struct cell *cell)
{
    const char *at = cell->text, *end = at + cell->length;
    cell->access = isalpha((uint8_t)*at) &&
                   (is_access_word(cell, READ_WRITE) || is_access_word(cell, LOAD_STORE));
    cell->joint = '\0';
    cell->value = parse_value(at, end);
    if (cell->value.kind)
        return;
    const char *dots = strstr(at, "..");
    if (dots ? parse_value(dots + 2, end).kind != NO_VALUE : is_chain(cell)) {
        cell->joint = dots ? '.' : '-';
        cell->value = parse_value(at, dots ? dots : strchr(at, '-'));
        cell->value.ornate = true;
    }
}

const char *shown_cells(const struct cell *cells, unsigned count)
{
    static char line[SHOWN_LENGTH + 16];
    size_t length = 0;
    for (unsigned i = 0; i < count; i++) {
        if (i > 0)
            line[length++] = cells[i].column == cells[i - 1].column ? ' ' : ',';
        for (const char *at = cells[i].text; *at;) {
            if (length >= SHOWN_LENGTH) {
                memcpy(line + length, "...", sizeof "...");
                return line;
            }
            /* Terminals obey U+0080 to U+009F, and JSON needs well-formed UTF-8. */
            size_t size = (uint8_t)at[0] == 0xc2 && (uint8_t)at[1] < 0xa0 ? 0 : utf8_length(at);
            memcpy(line + length, size ? at : "?", MAX(size, 1));
            length += MAX(size, 1);
            at += MAX(size, 1);
        }
    }
    line[length] = '\0';
    return line;
}
