/* Writes the lines of the event log: {"event":"KIND","key":value,...} */
#pragma once

#include "mm/observe/events.h"

#define json_raw(...) print_to(CHANNEL_EVENTS, __VA_ARGS__)

/* Whether there is an event log, or the trap14 command listens. Anyone else gets only results. */
static inline bool wants_more_than_results(void)
{
    return options.events != EVENTS_OFF || options.host;
}

void json_begin(const char *kind);
void json_number(const char *key, uint64_t number);
void json_flag(const char *key, bool flag);
void json_text(const char *key, const char *text);
void json_page(const char *key, uint64_t page_number);
void json_source(enum page_source source);
void json_line(struct source_line line); /* writes nothing if the line is not known */
void json_end(void);
