/* Finds the swap disk. */
#pragma once

#include "lib/base.h"

struct swap_area {
    uint32_t pages; /* including page 0, which has the signature; 1 if there is no disk */
    const uint32_t *bad_pages;
    uint32_t bad_page_count;
};

/* Opens the first ATA disk that mkswap has prepared. If there is none, the run stops with an error.
 * The exception is a machine with no disk at all, under swap=optional. */
struct swap_area swap_area_open(void);
