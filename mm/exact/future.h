/* A reference string that is known in advance. It is either the string to replay, or the recording
 * of a program's first run. */
#pragma once

#include "lib/references.h"

extern struct reference_string future;

/* Fills in `future` from a packed string, or returns false if the bytes are something else. */
bool future_unpack(const uint8_t *bytes, size_t size);

/* Works out next_use() for a policy that needs it. */
void future_look_ahead(void);

/* Stops the run unless the program's newest reference is the one that was recorded. */
void future_follow(uint32_t page, bool write);
void future_expect_end(void);
