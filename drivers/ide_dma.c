/* From "Programming Interface for Bus Master IDE Controller", revision 1.0. */
#include "drivers/ide_dma.h"
#include "drivers/ata.h"
#include "kernel/cpu/layout.h"
#include "kernel/cpu/x86.h"

enum dma_register {
    COMMAND = 0,
    STATUS = 2,
    TABLE_ADDRESS = 4,
};

#define START       0x01
#define TO_MEMORY   0x08
#define FAILED      0x02 /* writing a one clears it */
#define INTERRUPTED 0x04 /* likewise */
#define LAST_PIECE  0x8000

/* Neither a piece nor this table may cross a 64 KiB boundary. Their alignment guarantees that. */
static _Alignas(8 * ATA_MAX_PAGES) struct piece {
    uint32_t address;
    uint16_t size, flags;
} pieces[ATA_MAX_PAGES];

static unsigned ports, direction;

void ide_dma_open(unsigned first_port)
{
    ports = first_port;
    direction = 0;
    out8(ports + COMMAND, direction);
    out8(ports + STATUS, in8(ports + STATUS) | FAILED | INTERRUPTED);
}

void ide_dma_prepare(void *const *pages, uint32_t count, bool to_disk)
{
    for (uint32_t i = 0; i < count; i++)
        pieces[i] = (struct piece){kernel_to_physical(pages[i]), PAGE_SIZE, 0};
    pieces[count - 1].flags = LAST_PIECE;
    out32(ports + TABLE_ADDRESS, kernel_to_physical(pieces));

    /* The direction must be set before the engine starts. */
    unsigned wanted = to_disk ? 0 : TO_MEMORY;
    if (direction != wanted)
        out8(ports + COMMAND, wanted);
    direction = wanted;
}

void ide_dma_start(void)
{
    out8(ports + COMMAND, direction | START);
}

enum dma_outcome ide_dma_finish(void)
{
    uint8_t status = in8(ports + STATUS);
    if (!(status & (INTERRUPTED | FAILED)))
        return DMA_RUNNING;
    out8(ports + COMMAND, direction);
    out8(ports + STATUS, status);
    return status & FAILED ? DMA_FAILED : DMA_DONE;
}
