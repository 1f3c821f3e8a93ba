/* Writing a file's modified pages before they are evicted: msync, fsync and --save. */
#pragma once

#include "mm/file/file.h"

/* Writes the modified pages from `first` up to but not including `end`, and sleeps until they are
 * on the disk. They stay resident. Returns false if a page could not be written; that page stays
 * modified. */
MAY_SLEEP bool file_sync(struct file *file, uint32_t first, uint32_t end);
