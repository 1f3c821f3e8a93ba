/* What the trap14 command asks about the tables that the kernel and the simulator share.
 * The answers are JSON on CHANNEL_EVENTS, except for the names. */
#pragma once

#include "lib/option_parser.h"

void list_policies(void);
void list_policy_names(void);
void list_options(enum option_users users);

/* Not as JSON, but each with its NUL, because a path may hold any other byte. */
void list_words(char **words);

/* After policy_select(): what kind of run the options call for. */
void describe_run(void);

/* After trace_pack(). */
void describe_packed(uint32_t references);
