/* Copy-on-write: after fork, parent and child share each page until one of them writes to it. */
#pragma once

#include "mm/frame.h"

/* Gives the child the page that the parent has at this address. The page may be in a frame, may be
 * in swap, or may not exist yet. Afterwards neither process can write to a shared frame without a
 * trap. The child's page table must already exist. */
void share_page(struct space *parent, struct space *child, uint32_t address);

/* Copies the shared page into `copy`, which is a busy frame. The space then uses the copy
 * instead. */
void copy_shared_page(struct frame *copy, struct frame *shared, struct space *space);
