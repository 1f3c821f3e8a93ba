/* An interrupt-driven ATA disk that moves whole pages, by bus-master DMA or by PIO. */
#pragma once

#include "lib/base.h"

#define ATA_POSITIONS 16 /* master and slave on up to eight channels */
#define ATA_MAX_PAGES 32 /* a command moves at most 256 sectors */

/* One command. Its pages may be anywhere in memory, but they are contiguous on the disk. */
struct ata_request {
    bool write;
    uint32_t first_page, count;
    void *pages[ATA_MAX_PAGES];
    void (*done)(bool succeeded); /* called from the interrupt */
};

/* Makes the disk at this position the one in use. Returns its size in pages, or 0 if none is
 * there. Requests reach only its first 128 GiB. */
uint32_t ata_open(unsigned position, bool allow_dma);
bool ata_uses_dma(void);

/* If ata_open() may have missed a disk, returns a message that says why and what to do. Otherwise
 * returns NULL. */
const char *ata_obstacle(void);

/* Starts the request and returns at once. Only one request can be active at a time. */
void ata_start(const struct ata_request *request);
bool ata_is_busy(void);

/* If this is set, it is called instead of a request's `done`. It must call `done` itself later. */
extern void (*ata_intercept)(const struct ata_request *request, bool succeeded);

/* Call this at every tick. It returns the number of ticks for which the disk has not answered the
 * current command. */
uint32_t ata_ticks_unanswered(void);
