/* Leaving the emulator. */
#pragma once

#include "lib/base.h"

/* Ends the emulator. On a machine that it cannot turn off, it halts the CPU for ever. */
_Noreturn void power_off(unsigned status);

/* Ends QEMU if it has an isa-debug-exit device. Otherwise this does nothing. */
void leave_qemu(unsigned status);
