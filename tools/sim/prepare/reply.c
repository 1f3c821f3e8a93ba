/* Writes the records of a reply. */
#include "tools/sim/prepare/reply.h"
#include "lib/option_parser.h"
#include "lib/output.h"
#include "lib/string.h"

#include <stdio.h>

void reply(const char *key, const char *value)
{
    print_to(CHANNEL_EVENTS, "%s=", key);
    output_writer(CHANNEL_EVENTS, value, strlen(value) + 1);
}

void reply_number(const char *key, uint64_t value)
{
    reply(key, new_text("%llu", U64(value)));
}

void reply_words_without(char **words, const char *keys)
{
    for (; *words; words++)
        if (!has_key_in(*words, keys))
            reply("word", *words);
}

bool has_key_in(const char *word, const char *keys)
{
    const struct option *option = option_named(word);
    return option && strchr(word, '=') && list_has_name(keys, option->name);
}

char *new_text(const char *pattern, ...)
{
    va_list values, again;
    va_start(values, pattern);
    va_copy(again, values);
    size_t size = (size_t)vsnprintf(NULL, 0, pattern, values) + 1;
    char *text = allocate(size, 1);
    vsnprintf(text, size, pattern, again);
    va_end(again);
    va_end(values);
    return text;
}
