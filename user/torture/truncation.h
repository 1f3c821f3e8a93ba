/* A file that the whole crowd has mapped, and that any process may shorten or extend. */
#pragma once

#include "user/torture/model.h"

void truncation_init(void); /* before the first fork */

void touch_changing_file(void);
void resize_changing_file(void);
