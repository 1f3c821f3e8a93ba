/* This port is used only in emulators, where it is never busy. So the driver does not wait. */
#include "drivers/printer.h"
#include "kernel/cpu/x86.h"

#define DATA    0x378
#define CONTROL 0x37a

#define STROBE   0x01
#define SELECTED 0x0c /* and not being reset */

void printer_write(const char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        out8(DATA, (uint8_t)bytes[i]);
        out8(CONTROL, SELECTED | STROBE);
        out8(CONTROL, SELECTED);
    }
}
