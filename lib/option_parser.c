/* Parses key=value words against the registered rows, and words the errors from those rows. */
#include "lib/option_parser.h"
#include "lib/nearest.h"
#include "lib/output.h"
#include "lib/string.h"

struct option *all_options;

void option_register(struct option *option)
{
    struct option **end = &all_options;
    while (*end)
        end = &(*end)->next;
    *end = option;
}

static char plain(char c)
{
    return (char)(c == '_' ? '-' : to_lower(c));
}

/* Whether name is the start of text, up to the separator or the end. */
static bool starts_with_name(const char *text, const char *name, char separator)
{
    for (; *name; name++, text++)
        if (plain(*name) != plain(*text))
            return false;
    return *text == separator || !*text;
}

bool same_name(const char *left, const char *right)
{
    return starts_with_name(left, right, '\0');
}

bool list_has_name(const char *list, const char *name)
{
    for (const char *at = list; at && *at; at++)
        if ((at == list || at[-1] == ' ' || at[-1] == ',') &&
            (starts_with_name(at, name, ' ') || starts_with_name(at, name, ',')))
            return true;
    return false;
}

struct option *option_named(const char *word)
{
    struct option *option = all_options;
    while (option && !starts_with_name(word, option->name, '='))
        option = option->next;
    return option;
}

bool option_given(const char *name)
{
    const struct option *option = option_named(name);
    require(option, "there is no option named %s", name);
    return option->given;
}

static _Noreturn void refuse_key(const char *word, enum option_users user)
{
    struct nearest search = {word};
    for (const struct option *option = all_options; option; option = option->next)
        if ((option->users & user) && !(option->users & INTERNAL))
            nearest_offer(&search, option->name);
    if (search.name)
        bad_input("unknown option '%.*s'. Did you mean %s=? trap14 %s lists them all", 80, word,
                  search.name, user == FOR_TRANSLATE ? "translate --help" : "options");
    if (!strchr(word, '='))
        bad_input("unknown option '%.*s': an option is written key=value, as in %s", 80, word,
                  user == FOR_TRANSLATE ? "pagesize=1K, map=0:4,1:7 or refs=1052"
                                        : "policy=lru, frames=3 or refs=7,0,1");
    bad_input("unknown option '%.*s'. The options are:%s", 80, word, search.all);
}

static uint32_t parse_choice(const char *name, const char *value, const char *choices)
{
    const char *choice = choices;
    for (uint32_t position = 0; choice && !strchr(value, '|'); position++) {
        if (starts_with_name(choice, value, '|'))
            return position;
        choice = strchr(choice, '|');
        choice = choice ? choice + 1 : NULL;
    }
    bad_input("%s=%.*s is not valid: use %s=%s", name, 80, value, name, choices);
}

bool is_hexadecimal(const char *text)
{
    return text[0] == '0' && to_lower(text[1]) == 'x' && text[2];
}

bool read_number(const char *text, uint32_t *value)
{
    bool hex = is_hexadecimal(text);
    const char *at = hex ? text + 2 : text;
    uint64_t number = 0;
    for (; number <= UINT32_MAX; at++) {
        char c = to_lower(*at);
        if (!is_digit(c) && !(hex && c >= 'a' && c <= 'f'))
            break;
        number = number * (hex ? 16 : 10) + (unsigned)(is_digit(c) ? c - '0' : c - 'a' + 10);
    }
    *value = (uint32_t)number;
    return !*at && number <= UINT32_MAX;
}

/* The bytes or nanoseconds in a unit, or 0 if it has no such name. */
static uint64_t unit_size(const char *name, enum option_unit unit)
{
    static const char *const names[][5] = {
        [UNIT_BYTES] = {"b byte bytes", "k kb kib", "m mb mib", "g gb gib", "t tb tib"},
        [UNIT_NANOSECONDS] = {"ns nsec nanosecond nanoseconds",
                              "us \u00b5s \u03bcs usec microsecond microseconds",
                              "ms msec millisecond milliseconds", "s sec second seconds"},
    };
    uint64_t size = 1;
    for (size_t i = 0; i < COUNT_OF(names[unit]); i++) {
        if (!*name || (!strchr(name, ' ') && list_has_name(names[unit][i], name)))
            return size;
        size *= unit == UNIT_BYTES ? 1024 : 1000;
    }
    return 0;
}

/* Appends the digits at *at to *number. Returns 10 to the power of their count, or 0 on overflow.
 */
static uint64_t read_digits(const char **at, uint64_t *number)
{
    uint64_t scale = 1;
    for (; is_digit(**at); ++*at)
        if (__builtin_mul_overflow(scale, 10, &scale) ||
            __builtin_mul_overflow(*number, 10, number) ||
            __builtin_add_overflow(*number, **at - '0', number))
            return 0;
    return scale;
}

bool read_quantity(const char *text, enum option_unit unit, uint64_t *value)
{
    uint64_t number = 0, divisor = 1;
    if (read_digits(&text, &number) < 10)
        return false;
    if (*text == '.') {
        text++;
        divisor = read_digits(&text, &number);
    } else if (*text == '^' || to_lower(*text) == 'e') { /* 2^12 or 1e8 */
        uint64_t base = *text == '^' ? number : 10, exponent = 0;
        number = *text++ == '^' ? 1 : number;
        if (read_digits(&text, &exponent) < 10 || exponent > 64)
            return false;
        for (; exponent > 0; exponent--)
            if (__builtin_mul_overflow(number, base, &number))
                return false;
    }
    uint64_t size = unit_size(text + (*text == ' '), unit);
    /* 4.096 with no unit may have a thousands separator. */
    if (!size || !divisor || (divisor >= 1000 && size == 1) ||
        __builtin_mul_overflow(number, size, &number))
        return false;
    *value = number / divisor;
    return number % divisor == 0;
}

static uint32_t parse_number(const struct option *option, const char *value)
{
    static const char *const hints[] = {[UNIT_NONE] = "",
                                        [UNIT_BYTES] = " bytes, and may end in K, M or G",
                                        [UNIT_NANOSECONDS] =
                                            " nanoseconds, and may end in ns, us, ms or s"};
    if (option->word && same_name(value, option->word))
        return 0;
    uint32_t plain_number;
    bool is_plain = read_number(value, &plain_number);
    uint64_t number = plain_number;
    if (!(is_plain || (option->unit && read_quantity(value, option->unit, &number))) ||
        number < option->least || number > option->most)
        bad_input("%s=%.*s is not valid: %s is a whole number from %u to %u%s%s%s", option->name,
                  80, value, option->name, (unsigned)option->least, (unsigned)option->most,
                  hints[option->unit], option->word ? ", or " : "",
                  option->word ? option->word : "");
    return (uint32_t)number;
}

/* Returns whether the option's value changed. */
static bool store(struct option *option, char *value)
{
    bool changed;
    if (option->flag) {
        bool on = parse_choice(option->name, value, "on|off") == 0;
        changed = on != *option->flag;
        *option->flag = on;
    } else if (option->number) {
        uint32_t number = option->choices ? parse_choice(option->name, value, option->choices)
                                          : parse_number(option, value);
        changed = number != *option->number;
        *option->number = number;
    } else {
        changed = !*option->text || strcmp(*option->text, value) != 0;
        *option->text = value;
    }
    return changed;
}

void option_parse(char *word, enum option_users user)
{
    struct option *option = option_named(word);
    if (!option)
        refuse_key(word, user);
    if (user == FOR_TRANSLATE && !(option->users & user))
        bad_input("%s= is not an option of translate, which never evicts a page: use trap14 %s, or "
                  "see trap14 translate --help",
                  option->name, option->users & FOR_SIMULATOR ? "sim" : "run");
    if (option->users == FOR_TRANSLATE && user != FOR_TRANSLATE)
        bad_input("%s= works only in trap14 translate", option->name);
    if (!(option->users & user))
        bad_input("%s= works only in the %s", option->name,
                  user == FOR_KERNEL ? "simulator (trap14 sim)" : "kernel (trap14 run)");
    char *equals = strchr(word, '=');
    if (!equals || !equals[1])
        bad_input("%s= needs a value: %s", option->name, option->help);

    if (option->list) {
        if (option->list->count == MAX_REPEATS)
            bad_input("%s= may be given at most %u times", option->name, MAX_REPEATS);
        option->list->items[option->list->count++] = equals + 1;
    } else if (store(option, equals + 1) && option->given) {
        bad_input("%s= is given twice, with different values", option->name);
    }
    option->given = true;
}

char *next_word(char **line, char quote)
{
    char *from = *line;
    while (is_space(*from))
        from++;
    if (!*from)
        return NULL;

    char *word = from, *to = from;
    bool quoted = false;
    for (; *from && (quoted || !is_space(*from)); from++) {
        if (*from == quote)
            quoted = !quoted;
        else
            *to++ = *(*from == '\\' && from[1] ? ++from : from);
    }
    *line = *from ? from + 1 : from;
    *to = '\0';
    if (quoted)
        bad_input("a %c is not closed in: %.*s", quote, 80, word);
    return word;
}
