/* What the profile remembers about each page: whether it has been in memory before, and which line
 * allocated each part of it. */
#pragma once

#include "kernel/profile/debug_info.h"
#include "mm/space.h"

void note_loaded(page_t page);
bool was_loaded(page_t page);
void forget_loads(const struct space *space, uint32_t start, uint32_t end);

/* Memory that is freed keeps its line until it is allocated again. */
void set_allocating_line(const struct space *space, uint32_t start, uint32_t end, line_t line);
line_t allocating_line(const struct space *space, uint32_t address);

void copy_page_notes(const struct space *parent, const struct space *child);
