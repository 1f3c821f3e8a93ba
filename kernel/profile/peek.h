/* Reads a program's memory without a fault, and without setting any R bit. */
#pragma once

#include "mm/frame.h"

/* Reads a word of the running process. Returns false if its page is not in memory, unless that page
 * is near the top of the stack: a copy is kept of those. */
bool peek(uint32_t address, uint32_t *word);

/* Likewise for an instruction's byte, from the program's file. Returns 0 if there is none. */
uint8_t peek_code(uint32_t address);

/* These keep the copies up to date. */
void peek_note_eviction(const struct frame *frame);
void peek_note_fork(const struct space *parent, const struct space *child);
void peek_note_discard(const struct space *space, uint32_t start, uint32_t end);
