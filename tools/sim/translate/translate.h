/* trap14 translate: problems about page tables, TLBs and segments. docs/translation.md has each
 * kind. Start at translate() in translate.c. */
#pragma once

#include "lib/base.h"

/* Adds its options to the table. Call it once, after options_init(). */
void translate_options_init(void);

/* Solves the problem that the key=value words give. It prints the working on CHANNEL_LOG, or the
 * same as one JSON object on CHANNEL_EVENTS. Call it once. */
void translate(char **words, bool as_json);
