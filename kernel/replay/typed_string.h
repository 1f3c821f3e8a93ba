/* A string that reaches the kernel as text: after refs=, or in a file of its own. */
#pragma once

#include "lib/references.h"

/* Reads it as pagesize= and tick= say. Call it once. */
void read_typed_string(const char *text, size_t size, struct reference_string *string);

/* Call this after reading the string. Returns the index of a page. If the string does not have that
 * page, page_count may grow. */
uint32_t typed_page_index(struct page_name page, struct reference_string *string);
