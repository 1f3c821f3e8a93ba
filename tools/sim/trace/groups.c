/* Books print long numbers in groups of digits: 0002 A1F0H, 0x0002_a1f0, 0010 0110. */
#include "lib/options.h"
#include "lib/string.h"
#include "tools/sim/trace/layout.h"
#include "tools/sim/trace/text.h"

#include <ctype.h>

#define GROUP      4
#define BITS       "01"
#define HEX_DIGITS "0123456789abcdefABCDEF"

static bool has_prefix(const char *at, char letter)
{
    return at[0] == '0' && to_lower(at[1]) == letter;
}

static bool ends_number(const char *at)
{
    return !isalnum((uint8_t)at[to_lower(*at) == 'w']);
}

/* The end of the groups that start here, or NULL if there is only one. After a space a group has
 * four digits, unless the groups are to make up a known width. */
static const char *after_groups(const char *at, const char *digits, size_t width, size_t most)
{
    size_t first = strspn(at, digits), total = first;
    const char *end = at + first;
    while (first && total < (width ? width : most)) {
        size_t next = strspn(end + 1, digits);
        bool is_space_in_number =
            *end == ' ' && !scan.in_table && (width || (next == GROUP && first <= GROUP));
        if (!next || !(*end == '_' || is_space_in_number))
            break;
        end += 1 + next;
        total += next;
    }
    return total > first && total <= most && (!width || total == width) ? end : NULL;
}

static const char *after_binary(const char *at)
{
    const char *digits = at + 2 * has_prefix(at, 'b');
    if (strspn(digits, BITS) == options.address_bits)
        return NULL;
    const char *end = after_groups(digits, BITS, options.address_bits, 64);
    end = end ? end : after_groups(digits, BITS, 0, 64);
    if (end && to_lower(*end) == 'b' && digits == at)
        return ends_number(end + 1) ? end : NULL;
    return end && (digits > at || layout.notation == BINARY) && ends_number(end) ? end : NULL;
}

static const char *after_hex(const char *at, bool follows_separator)
{
    const char *digits = at + 2 * has_prefix(at, 'x');
    const char *end = after_groups(digits, HEX_DIGITS, 0, 16);
    if (!end)
        return NULL;
    bool has_suffix = digits == at && to_lower(*end) == 'h';
    if (!memchr(at, ' ', (size_t)(end - at)))
        return has_suffix || digits > at ? end : NULL;

    /* In a row of a table, the neighbours of an address are other columns. */
    if (has_suffix)
        return strspn(at, HEX_DIGITS) == GROUP && !options.pid_column ? end : NULL;
    return digits > at && !options.format && layout.shape != TABLE && follows_separator &&
                   strchr(",;\r\n", *end)
               ? end
               : NULL;
}

size_t join_digit_groups(const char *at, bool follows_separator, char *copy, size_t *length)
{
    const char *end = after_binary(at);
    end = end ? end : after_hex(at, follows_separator);
    if (!end)
        return 0;
    *length = 0;
    for (const char *from = at; from < end; from++) {
        if (*from == ' ' && !scan.grouped_line)
            scan.grouped_line = text.line;
        if (*from != ' ' && *from != '_')
            copy[(*length)++] = *from;
    }
    return (size_t)(end - at);
}
