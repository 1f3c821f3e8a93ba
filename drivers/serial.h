/* The 16550 serial ports. Port 0 is COM1. */
#pragma once

#include "lib/base.h"

#define SERIAL_PORTS 4

void serial_init(void);
void serial_write(unsigned port, const char *bytes, size_t length);

/* Call serial_listen() before the other two. serial_read() halts until a byte comes, and nothing
 * else runs in the meantime. */
void serial_listen(unsigned port);
bool serial_has_input(unsigned port);
uint8_t serial_read(unsigned port);

/* Waits until the last byte has left every port. */
void serial_drain(void);
