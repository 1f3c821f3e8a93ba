/* The IDE controller's bus-master engine, which moves a command's data without the CPU. */
#pragma once

#include "lib/base.h"

enum dma_outcome {
    DMA_RUNNING,
    DMA_DONE,
    DMA_FAILED,
};

void ide_dma_open(unsigned first_port);

/* Call ide_dma_prepare(), send the disk its command, and call ide_dma_start(). When an interrupt
 * comes, call ide_dma_finish(). */
void ide_dma_prepare(void *const *pages, uint32_t count, bool to_disk);
void ide_dma_start(void);
enum dma_outcome ide_dma_finish(void);
