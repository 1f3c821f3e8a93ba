/* Which references are to the same page. An address is not enough: parent and child share a page
 * until one writes, a file's page has many addresses, and an address is used again after munmap.
 *
 * So a page gets a name at its first use, and keeps it until it ceases to exist. The name is its
 * first address's page number under a tag, which is the number of its process or file. If a page of
 * that name still exists, a spare tag is used. If mremap has moved so many pages away from the
 * address that no spare tag is left, the name is simply the next free number.
 * Names depend on the program alone, never on what is resident. */
#pragma once

#include "mm/space.h"

/* The name of the space's page at this address, or 0 if it has not been used. */
page_t name_at(const struct space *space, uint32_t address);

/* Gives that page a new name; any who shared it keep the old one. 0 if memory has run out. */
page_t name_afresh(const struct space *space, uint32_t address);

bool name_is_shared(page_t name);

/* For fork and mremap. False if memory has run out. */
bool names_share(const struct space *parent, struct space *child);
bool names_move(const struct space *space, uint32_t start, uint32_t end, uint32_t target);

/* Calls `gone` for each page of the range that no other space has. */
void names_forget(const struct space *space, uint32_t start, uint32_t end, void (*gone)(page_t));

/* The kernel pages that the names take. They are kept for the whole run. */
extern uint32_t name_table_pages;
