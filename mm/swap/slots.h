/* Swap slots: the page-sized places on the swap disk, and how many PTEs or frames use each. */
#pragma once

#include "mm/swap.h"

#define MAX_SLOTS    (1u << 20) /* as many as a PTE can name */
#define SLOT_RETIRED UINT8_MAX

extern struct slot_counts {
    uint32_t total, free, retired; /* slot 0 holds the signature, and is none of these */
    slot_t end;                    /* no slot from here up has been used yet */
} slots;

void slots_init(uint32_t pages);

/* Returns a slot with one user, or NO_SLOT. Successive slots are neighbours where possible. */
slot_t slot_allocate(void);

/* Marks a free slot as bad, so that it is never used again. */
void slot_retire(slot_t slot);

/* Returns the number of the slot's users, or SLOT_RETIRED. */
unsigned slot_users(slot_t slot);
