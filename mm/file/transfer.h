/* What the system calls do to a file's contents. The caller must have the file's lock. */
#pragma once

#include "mm/file/file.h"

enum file_outcome {
    FILE_DONE,
    FILE_BAD_BUFFER,
    FILE_DISK_FULL,
    FILE_DISK_ERROR,
};

/* These copy between the file and a buffer of the running process. Both set *done to the number of
 * bytes copied, even if they fail. A read stops at the end of the file, and a write past the end
 * makes the file longer. */
MAY_SLEEP enum file_outcome file_read(struct file *file, uint32_t offset, uint32_t to,
                                      uint32_t size, uint32_t *done);
MAY_SLEEP enum file_outcome file_write(struct file *file, uint32_t offset, uint32_t from,
                                       uint32_t size, uint32_t *done);

MAY_SLEEP enum file_outcome file_resize(struct file *file, uint32_t size);

/* Gives each page of the range a slot, and lengthens the file if it ends before the range does. If
 * this fails, the file keeps its old size. */
MAY_SLEEP enum file_outcome file_reserve(struct file *file, uint32_t start, uint32_t end);
