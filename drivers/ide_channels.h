/* Finds the IDE channels. Each is a cable with room for two disks. */
#pragma once

#include "lib/base.h"

struct ide_channel {
    unsigned command_ports, control_port, irq;
    unsigned dma_ports; /* 0 if it has no bus-master engine */
};

/* The first two are at the PC's traditional addresses, and may be empty. NULL after the last. */
const struct ide_channel *ide_channel(unsigned index);

/* If a disk controller was found but cannot be used, returns a message that says why and what to
 * do. Otherwise returns NULL. */
const char *unfit_controller(void);
