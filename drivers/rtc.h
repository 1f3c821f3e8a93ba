/* The battery-backed clock. It keeps real time, even if the emulator makes the PIT count
 * instructions. */
#pragma once

#include "lib/base.h"

/* Whether its second has changed since the last call. */
bool rtc_second_has_passed(void);
