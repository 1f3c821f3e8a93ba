/* Each page's time of last use, in its owner's virtual time, for the working-set policies. */
#pragma once

#include "mm/policy/policy.h"

/* Call it from a policy's init. */
void stamps_init(void);

/* Records that the page has been used now. */
void stamp(frame_t frame);

/* Returns the virtual time that has passed since the last stamp() for this frame. */
vtime_t age_of(frame_t frame);

/* A describe hook: "age 7". */
void describe_age(frame_t frame, char *text, size_t size);
