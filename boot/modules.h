/* Turns boot modules into files. */
#pragma once

#include "lib/base.h"

/* Adds each file of a cpio archive. Any other module becomes one file. The name may be empty, and
 * its memory must stay valid. The first module has position 1. */
void module_add(unsigned position, const char *name, const uint8_t *bytes, size_t size);
