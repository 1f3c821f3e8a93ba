/* The segment table that segments= or segment-table= gives. */
#pragma once

#include "lib/base.h"

struct segment {
    uint64_t number, base, length;
    bool is_valid;
    uint64_t line; /* or item */
};

/* A table that contradicts itself is bad_input(). */
void segments_read(void);

/* NULL if the table does not list it. */
const struct segment *segment_find(uint64_t number);
