/* Uses configuration mechanism 1 (PCI Local Bus 3.0, 3.2.2.3.2). On a machine without PCI, every
 * read returns all ones. */
#include "drivers/pci.h"
#include "kernel/cpu/x86.h"

#define CONFIG_ADDRESS 0xcf8
#define CONFIG_DATA    0xcfc
#define CONFIG_ENABLE  0x80000000

#define NO_VENDOR         0xffff
#define MULTI_FUNCTION    0x00800000
#define CLASS_BRIDGE      0x0604
#define IS_PORT_ADDRESS   0x0001
#define PORTS_AND_MASTER  0x0005
#define INTERRUPT_DISABLE 0x0400

uint32_t pci_read(unsigned function, unsigned offset)
{
    out32(CONFIG_ADDRESS, CONFIG_ENABLE | function << 8 | offset);
    return in32(CONFIG_DATA);
}

void pci_for_each_function(void (*visit)(unsigned function))
{
    /* The firmware has numbered the buses. Each bridge gives the highest bus number behind it. */
    unsigned last_bus = 0;
    for (unsigned function = 0; function >> 8 <= last_bus; function++) {
        bool present = (uint16_t)pci_read(function, PCI_VENDOR) != NO_VENDOR;
        if (present) {
            visit(function);
            if (pci_read(function, PCI_CLASS) >> 16 == CLASS_BRIDGE)
                last_bus = MAX(last_bus, pci_read(function, PCI_BRIDGE_BUSES) >> 16 & 0xff);
        }
        /* A device with one function may answer to all eight numbers. */
        if (function % 8 == 0 && !(present && pci_read(function, PCI_HEADER_TYPE) & MULTI_FUNCTION))
            function += 7;
    }
}

unsigned pci_ports(unsigned function, unsigned index)
{
    uint32_t base = pci_read(function, PCI_BASE_ADDRESSES + 4 * index);
    return base & IS_PORT_ADDRESS ? base & 0xfffc : 0;
}

void pci_enable(unsigned function)
{
    uint32_t command = pci_read(function, PCI_COMMAND);
    out16(CONFIG_DATA, (command | PORTS_AND_MASTER) & ~INTERRUPT_DISABLE);
}
