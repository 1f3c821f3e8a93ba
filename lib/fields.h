/* Lines of key=value fields. */
#pragma once

#include "lib/base.h"

/* A line such as "result policy=fifo frames=3". It goes to the log, and as one JSON object,
 * {"event":"result","policy":"fifo","frames":3}, to CHANNEL_EVENTS. */
void fields_begin(const char *kind);
void fields_begin_unlogged(const char *kind); /* the JSON object alone */
void field_text(const char *key, const char *text);
void field_number(const char *key, uint64_t number);
void field_ratio(const char *key, uint64_t top, uint64_t bottom, int decimals); /* 0 over 0 is 0 */
void fields_end(void);
