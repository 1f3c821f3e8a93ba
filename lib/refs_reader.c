/* The small reader of typed pages. */
#include "lib/refs_reader.h"
#include "lib/output.h"
#include "lib/string.h"

#define SHOWN_LENGTH   40
#define LONGEST_NUMBER 4 /* digits, for a number that stands alone */
#define EXAMPLES       "write pages as in 7,0,1w,2 or a,b,cw (w marks a write)"

static bool is_letter(char c)
{
    return to_lower(c) >= 'a' && to_lower(c) <= 'z';
}

static bool is_comma(char c)
{
    return c == ',' || c == ';';
}

bool is_unseparated(const char *word, size_t length)
{
    size_t digits = 0, letters = 0, marks = 0;
    for (size_t i = 0; i < length; i++) {
        digits += is_digit(word[i]);
        letters += is_letter(word[i]);
        marks += i > 0 && is_digit(word[i - 1]) && to_lower(word[i]) == 'w';
    }
    bool last_is_w = length > 0 && to_lower(word[length - 1]) == 'w';
    if (letters == length)
        return length - last_is_w > 1;
    return digits + marks == length &&
           (digits > LONGEST_NUMBER || (digits > 2 && word[0] == '0') || marks > last_is_w);
}

/* The bytes of the white space at `at`, or 0. Slides hold no-break and thin spaces, in UTF-8. */
static size_t space_length(const char *at, const char *end)
{
    static const char *const wide[] = {"\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x89", "\xef\xbb\xbf"};
    if (at < end && (uint8_t)*at < 0x80)
        return is_space(*at);
    for (size_t i = 0; i < COUNT_OF(wide); i++) {
        size_t length = strlen(wide[i]);
        if ((size_t)(end - at) >= length && memcmp(at, wide[i], length) == 0)
            return length;
    }
    return 0;
}

static const char *after_spaces(const char *at, const char *end)
{
    for (size_t length; (length = space_length(at, end));)
        at += length;
    return at;
}

static const char *after_word(const char *at, const char *end)
{
    while (at < end && !is_comma(*at) && *at != '|' && !space_length(at, end))
        at++;
    return at;
}

/* The reader stands at the start of the item. */
static _Noreturn void refuse(const struct refs_reader *reader, const char *cause)
{
    int length = (int)MIN(after_word(reader->text, reader->end) - reader->text, SHOWN_LENGTH);
    if (length == 0)
        bad_input("item %u of %s is empty: " EXAMPLES, reader->count, reader->name);
    bad_input("item %u of %s, '%.*s', %s: " EXAMPLES, reader->count, reader->name, length,
              reader->text, cause);
}

/* Drops the brackets round the whole string, and sees whether anything separates its pages. */
static void begin(struct refs_reader *reader)
{
    if (!reader->name)
        reader->name = "the reference string";
    const char *at = after_spaces(reader->text, reader->end);
    for (const char *pair = "[](){}"; *pair && at < reader->end; pair += 2) {
        if (*at != pair[0])
            continue;
        const char *last = reader->end - 1;
        while (last > at && *last != pair[1])
            last--;
        if (last == at || after_spaces(last + 1, reader->end) != reader->end)
            bad_input("%s starts with %c but does not end with %c", reader->name, pair[0], pair[1]);
        reader->end = last;
        at = after_spaces(at + 1, last);
        break;
    }
    const char *word_end = after_word(at, reader->end);
    reader->text = at;
    reader->unseparated = after_spaces(word_end, reader->end) == reader->end &&
                          is_unseparated(at, (size_t)(word_end - at)) &&
                          !(reader->whole_numbers && is_digit(*at));
}

/* Reads 7, c, 0x1f or 1fH, which fills the text from `at` to `end`. */
static uint64_t parse_value(const struct refs_reader *reader, const char *at, const char *end,
                            enum page_style *style)
{
    *style = end - at == 1 && is_letter(*at) ? PAGES_LETTERS : PAGES_DECIMAL;
    if (*style == PAGES_LETTERS)
        return (uint64_t)(to_lower(*at) - 'a');
    if (end - at > 2 && at[0] == '0' && to_lower(at[1]) == 'x') {
        *style = PAGES_HEX;
        at += 2;
    } else if (end - at > 1 && to_lower(end[-1]) == 'h') {
        *style = PAGES_HEX;
        end--;
    }
    if (end - at > 1 && at[0] == '-' && is_digit(at[1]))
        refuse(reader, "is negative");

    uint64_t number = 0;
    unsigned base = *style == PAGES_HEX ? 16 : 10;
    do {
        unsigned digit = at == end        ? base
                         : is_digit(*at)  ? (unsigned)(*at - '0')
                         : is_letter(*at) ? (unsigned)(to_lower(*at) - 'a' + 10)
                                          : base;
        if (digit >= base)
            refuse(reader, "is neither a number nor one letter");
        if (__builtin_mul_overflow(number, base, &number) ||
            __builtin_add_overflow(number, digit, &number))
            refuse(reader, "does not fit in 64 bits");
    } while (++at < end);
    return number;
}

static const char *find(const char *at, const char *end, char wanted)
{
    while (at < end && *at != wanted)
        at++;
    return at;
}

/* An item is [PROCESS:]PAGE[..LAST][w]. */
static void parse_item(struct refs_reader *reader, const char *end)
{
    const char *at = reader->text;
    bool write = end - at > 1 && to_lower(end[-1]) == 'w';
    end -= write;
    struct refs_item *item = &reader->item;
    *item = (struct refs_item){write ? REFERENCE_WRITE : REFERENCE_READ};

    item->has_minus = reader->allows_minus && *at == '-' && find(at, end, '.') == end;
    at += item->has_minus;

    const char *colon = find(at, end, ':');
    if (colon < end) {
        uint64_t process = parse_value(reader, at, colon, &item->style);
        bool is_letter_name = item->style == PAGES_LETTERS;
        if (item->style == PAGES_HEX || process > UINT32_MAX)
            refuse(reader, "does not start with a process's number or letter");
        processes_are_letters |= is_letter_name;
        item->page.process = (uint32_t)process + is_letter_name;
        at = colon + 1;
    }
    if (reader->has_pages && reader->has_processes != (colon < end))
        refuse(reader, "differs from the first: name the process of every page, or of none");
    reader->has_processes = colon < end;

    const char *dots = find(at, end, '.');
    reader->range_end = item->page.number = parse_value(reader, at, dots, &item->style);
    if (dots < end) {
        enum page_style style = item->style;
        if (end - dots > 2 && dots[1] == '.')
            reader->range_end = parse_value(reader, dots + 2, end, &style);
        if (end - dots <= 2 || dots[1] != '.' || style != item->style)
            refuse(reader, "is no range such as 1..100");
    }

    bool letter = item->style == PAGES_LETTERS;
    if (reader->has_pages && letter != (reader->style == PAGES_LETTERS))
        refuse(reader, letter ? "is a letter among numbers" : "is a number among letters");
    if (!reader->has_pages || item->style == PAGES_HEX)
        reader->style = item->style;
    reader->has_pages = true;
}

/* Returns false at the end. */
static bool read_item(struct refs_reader *reader)
{
    if (reader->count == 0)
        begin(reader);
    const char *at = after_spaces(reader->text, reader->end), *end = reader->end;
    if (reader->count > 0 && at < end && is_comma(*at))
        at = after_spaces(at + 1, end);
    if (at == end && !reader->has_pages)
        bad_input("%s is empty: " EXAMPLES, reader->name);
    reader->text = at;
    if (at == end)
        return false;

    reader->count++;
    if (*at == '|') {
        reader->item = (struct refs_item){REFERENCE_TICK};
        reader->range_end = 0;
        reader->text++;
        return true;
    }
    if (reader->unseparated)
        end = at + 1 + (is_digit(*at) && at + 1 < end && to_lower(at[1]) == 'w');
    else
        end = after_word(at, end);
    parse_item(reader, end);
    reader->text = end;
    return true;
}

bool refs_read(struct refs_reader *reader, struct refs_item *item)
{
    uint64_t *number = &reader->item.page.number;
    if (*number < reader->range_end)
        ++*number;
    else if (*number > reader->range_end)
        --*number;
    else if (!read_item(reader))
        return false;
    *item = reader->item;
    return true;
}
