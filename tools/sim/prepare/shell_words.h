/* Splits a line into words by the quoting rules of a POSIX shell. Nothing is expanded. */
#pragma once

#include "lib/base.h"

/* The list ends with NULL. A quotation that is not closed is bad_input(), and the message puts the
 * prefix before the line. If the prefix is NULL, such a quotation only ends the list. */
char **shell_split(const char *line, const char *prefix);

/* The same for a whole command: it skips comments, and refuses pipes and redirections. */
char **shell_split_command(const char *line);

/* Makes a line that shell_split() turns into these words again. */
char *shell_join(char **words);
