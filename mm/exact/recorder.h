/* Under record=on, tells the host each reference, and each page that ceases to exist. */
#pragma once

#include "mm/policy/policy.h"

void record_reference(page_t name, bool write);
void record_gone(page_t name);

struct page_use {
    page_t name;
    bool write;
};

/* Records these references in order, several times over. */
void record_rounds(const struct page_use *uses, unsigned count, unsigned rounds);

/* A serial port takes longer to send a reference than a quick recording takes to find it. So under
 * record-page=N, the recording is written to the disk from page N on, behind the swap area. What
 * does not fill a page, or does not fit on the disk, follows on the serial port. */
void recorder_start(void);
void recorder_finish(void);
extern uint32_t pages_recorded; /* on the disk */
