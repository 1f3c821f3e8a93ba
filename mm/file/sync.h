/* Writing a file's modified pages before they are evicted: msync, fsync and --save. */
#pragma once

#include "mm/file/file.h"

/* Sleeps until the pages from `first` up to `end` are on the disk, as they were at the call. They
 * stay resident. False if the disk would not take one; that page stays modified. */
MAY_SLEEP bool file_sync(struct file *file, uint32_t first, uint32_t end);
