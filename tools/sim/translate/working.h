/* The working is a series of steps. Each is a line of text, and in JSON an object with its `kind`,
 * that same `text`, and its numbers. So the text and the JSON cannot disagree. */
#pragma once

#include "lib/format.h"

void working_start(bool as_json);
void working_finish(void);

/* Steps go into a list. In JSON it has this name, and as text it has this heading. */
void steps_begin(const char *name, const char *heading_pattern, ...) PRINTF_LIKE(2, 3);
void steps_end(void);

/* Begins a step. say() adds to its text. The members below that follow belong to the step, until
 * the next step or the end of the list. */
void step(const char *kind, const char *pattern, ...) PRINTF_LIKE(2, 3);
void say(const char *pattern, ...) PRINTF_LIKE(1, 2);

/* These write only JSON. Inside a list, the name is NULL. */
void member_number(const char *name, uint64_t number);
void member_number_or_null(const char *name, bool is_known, uint64_t number);
void member_flag(const char *name, bool flag);
void member_text(const char *name, const char *text);
void member_raw(const char *name, const char *json);
void object_begin(const char *name);
void object_end(void);
void list_begin(const char *name);
void list_end(void);

bool working_is_json(void);
