/* Just enough PCI to find a controller and read its settings. */
#pragma once

#include "lib/base.h"

/* Registers of the configuration space (PCI Local Bus 3.0, 6.1). */
enum pci_register {
    PCI_VENDOR = 0x00,
    PCI_COMMAND = 0x04,
    PCI_CLASS = 0x08, /* from the top byte down: class, subclass, programming interface */
    PCI_HEADER_TYPE = 0x0c,
    PCI_BASE_ADDRESSES = 0x10,
    PCI_BRIDGE_BUSES = 0x18,
    PCI_INTERRUPT_LINE = 0x3c,
};

/* A function is named by bus << 8 | device << 3 | its own number. */
void pci_for_each_function(void (*visit)(unsigned function));

uint32_t pci_read(unsigned function, unsigned offset);

/* The first port that this base address register gives, or 0 if it gives none. */
unsigned pci_ports(unsigned function, unsigned index);

/* Allows the function to use its I/O ports, to perform DMA and to interrupt. */
void pci_enable(unsigned function);
