/* Quotes and backslashes, as in POSIX's Shell Command Language, section 2.2. */
#include "tools/sim/prepare/shell_words.h"
#include "lib/output.h"
#include "lib/string.h"

/* A backslash at the end of a line joins it to the next. Returns how many characters do so. */
static size_t continuation(const char *at)
{
    if (at[0] != '\\')
        return 0;
    size_t length = 1 + (at[1] == '\r');
    return at[length] == '\n' ? length + 1 : 0;
}

/* Copies one word without its quotes. Returns what follows it, or NULL if a quote stays open. */
static const char *copy_word(const char *from, char *to)
{
    char quote = 0;
    while (*from && (quote || !is_space(*from))) {
        bool escapes = from[0] == '\\' && from[1] && quote != '\'' &&
                       (!quote || from[1] == '"' || from[1] == '\\');
        if (quote != '\'' && continuation(from)) {
            from += continuation(from);
        } else if (escapes) {
            *to++ = from[1];
            from += 2;
        } else if (*from == quote) {
            quote = 0;
            from++;
        } else if (!quote && (*from == '"' || *from == '\'')) {
            quote = *from++;
        } else {
            *to++ = *from++;
        }
    }
    return quote ? NULL : from;
}

static bool is_operator(const char *word)
{
    return strchr("|&;<>", word[0]) || (is_digit(word[0]) && word[1] == '>');
}

static char **split(const char *line, const char *prefix, bool is_command)
{
    size_t length = strlen(line), count = 0;
    char **words = allocate(length / 2 + 2, sizeof *words), *room = allocate(length + 1, 1);
    for (const char *at = line; *at;) {
        if (is_space(*at) || continuation(at)) {
            at += MAX(continuation(at), 1);
        } else if (is_command && *at == '#') {
            at += strcspn(at, "\n");
        } else if (is_command && is_operator(at)) {
            bad_input("'%.*s' needs a shell, and there is none here. Leave it out, or put it in "
                      "quotes if it is part of a value",
                      80, at);
        } else {
            at = copy_word(at, room);
            if (!at && !prefix)
                break;
            if (!at)
                bad_input("%s%.*s is not valid: no closing quotation", prefix, 200, line);
            words[count++] = room;
            room += strlen(room) + 1;
        }
    }
    return words;
}

char **shell_split(const char *line, const char *prefix)
{
    return split(line, prefix, false);
}

char **shell_split_command(const char *line)
{
    return split(line, "", true);
}

char *shell_join(char **words)
{
    size_t size = 1;
    for (char **word = words; *word; word++)
        size += 2 * strlen(*word) + sizeof "\"\"";
    char *line = allocate(size, 1), *to = line;
    for (; *words; words++) {
        bool needs_quotes = !**words || strpbrk(*words, " \t\n\v\f\r\"'\\");
        if (needs_quotes)
            *to++ = '"';
        for (const char *from = *words; *from; from++) {
            if (*from == '"' || *from == '\\')
                *to++ = '\\';
            *to++ = *from;
        }
        if (needs_quotes)
            *to++ = '"';
        if (words[1])
            *to++ = ' ';
    }
    return line;
}
