/* state=FILE: a table of what is in memory, as a book prints it. */
#pragma once

#define STATE_MAX_WORDS 8

/* Reads the table, and stores the key=value words that say the same. Returns how many. */
unsigned state_read(const char *path, char **words);
