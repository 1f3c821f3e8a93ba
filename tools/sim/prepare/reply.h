/* A reply is a list of key=value records, and a key may occur many times. Each record ends with a
 * NUL, because a path may hold any other byte. */
#pragma once

#include "lib/format.h"

void reply(const char *key, const char *value);
void reply_number(const char *key, uint64_t value);

/* Replies with each word as word=, except for the options whose keys are in the list. */
void reply_words_without(char **words, const char *keys);

/* Whether the word is key=value, with a key from a list such as "refs trace". */
bool has_key_in(const char *word, const char *keys);

/* Formats a text of any length. */
char *new_text(const char *pattern, ...) PRINTF_LIKE(1, 2);
