/* A space's page directory: making and freeing it, switching to it, and walking all of it. */
#pragma once

#include "mm/space.h"

void spaces_init(pte_t *first_directory);

/* Gives the space a page directory that maps only the kernel. Returns false if no kernel page is
 * left. */
bool space_open(struct space *space);

/* Frees the tables, which must be empty by now, and the directory. */
void space_close(struct space *space);
void free_page_tables(pte_t *directory);

/* The most second-level tables that all the processes together have had at one time. */
uint32_t most_page_tables(void);

void space_activate(struct space *space);

/* Returns the first PTE from *address up to end that is not 0, and sets *address to its address.
 * Returns NULL if there is none. */
pte_t *next_pte(const struct space *space, uint32_t *address, uint32_t end);

#define for_each_pte(pte, address, space, start, end)                                              \
    for (uint32_t address = (start), *pte; (pte = next_pte(space, &address, end));                 \
         address += PAGE_SIZE)
