/* What a problem asks for, as data: the event that --json draws on. docs/events.md has its form. */
#pragma once

#include "lib/base.h"

/* For a replay that is short enough for a table, printed or not, and for any under table=on. */
bool answer_is_wanted(void);

void answer_start(void);

/* Call it when the string is over, while every page is still in its frame. */
void answer_write(void);
