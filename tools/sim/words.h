/* The words of a command line, before they are parsed. */
#pragma once

#include "lib/option_parser.h"

size_t count_words(char **words);

/* Joins the lists that the shell has cut up, and reads no file. */
char **joined_words(char **words);

/* Returns them as plain key=value words: a list that the shell has cut up, as in refs=7 0 1, is
 * joined again, and state=FILE gives way to the options that say the same. Both end with NULL. */
char **plain_words(char **words);

/* Parses them, selects the policy, and gives notice of the options that it ignores. */
void read_options(char **words, enum option_users user);
