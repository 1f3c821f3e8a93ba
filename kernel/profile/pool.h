/* The profile's own memory. The host adds it to the machine's RAM, so that the run has as many
 * frames and kernel pages as it would have had without a profile. */
#pragma once

#include "lib/base.h"

void pool_init(uint32_t size);

/* Returns zeroed memory that is never freed, or NULL when there is no more. */
void *pool_allocate(uint32_t size);

bool pool_ran_out(void);
