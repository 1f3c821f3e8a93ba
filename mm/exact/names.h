/* Decides which references are to the same page. The address is not enough for this. Parent and
 * child share a page until one of them writes to it. A file's page can have many addresses, and an
 * address can be used again after munmap.
 *
 * So each page gets a name when it is first used, and keeps it for as long as it exists. The name
 * consists of the page number of its first address, and a tag. The tag is the number of its process
 * or file. If a page with that name still exists, a spare tag is used instead. If no spare tag is
 * left, which can happen after many calls of mremap, the name is simply the next free number.
 *
 * Names depend only on the program, and never on which pages are resident. */
#pragma once

#include "mm/space.h"

/* The name of the space's page at this address, or 0 if it has not been used. */
page_t name_at(const struct space *space, uint32_t address);

/* Gives that page a new name. Other spaces that shared the page keep the old name. Returns 0 if
 * memory has run out. */
page_t name_afresh(const struct space *space, uint32_t address);

bool name_is_shared(page_t name);

/* For fork and mremap. False if memory has run out. */
bool names_share(const struct space *parent, struct space *child);
bool names_move(const struct space *space, uint32_t start, uint32_t end, uint32_t target);

/* Calls `gone` for each page of the range that no other space has. */
void names_forget(const struct space *space, uint32_t start, uint32_t end, void (*gone)(page_t));

/* The kernel pages that the names take. They are kept for the whole run. */
extern uint32_t name_table_pages;
