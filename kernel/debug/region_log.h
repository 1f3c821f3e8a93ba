/* Tells the event log which process and which region each of a program's pages belongs to. */
#pragma once

#include "mm/space.h"

void region_log_start(void);

/* Returns "code", "data", "heap" or "stack", for an address of the running process. */
const char *region_kind(const struct region *region, uint32_t address);
