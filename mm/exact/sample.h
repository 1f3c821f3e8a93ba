/* Chooses how many pages a quick recording keeps accessible. With more pages there are fewer traps,
 * but less is known about the order of the references. So the kernel takes a short exact sample,
 * and chooses the smallest number that would have saved most of the sample's traps. */
#pragma once

#include "mm/policy/policy.h"

#define MOST_ACCESSIBLE 8 /* half of the fewest frames that the recording is used for */

/* Throws the last sample away. Then sample_add() takes references until the new one is complete. */
void sample_begin(void);
void sample_add(page_t name);
bool sample_is_complete(void);

unsigned sample_pages_needed(void);
