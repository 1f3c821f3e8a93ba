/* Standby frames are not resident, but each still has a page in it. A fault on that page makes it
 * resident again without I/O. The daemon, read-ahead and the policies that release pages put frames
 * here; mm/frame.h has the diagram. None of these functions sleeps. */
#pragma once

#include "mm/fault.h"

void standby_init(void);

/* Takes a free frame, or else the clean frame that has been on standby longest. The frame is busy
 * afterwards. Returns NULL if there is neither. */
struct frame *take_spare_frame(void);

/* How many frames could be taken at once, and how many more when their writes have finished. */
uint32_t spare_frame_count(void);
uint32_t frames_being_written(void);

/* The frame must be unmapped. It must be clean, or its write must have been queued. */
void put_on_standby(struct frame *frame);
bool is_on_standby_list(const struct frame *frame);

/* Call this for a clean standby frame that the disk has finished with. It frees the frame if nobody
 * can use the page. */
void keep_or_free(struct frame *frame);

/* Both make a page on standby resident again. The second also counts it, as a "reclaim". */
void reclaim_standby_frame(struct frame *frame, struct space *owner);
void serve_from_standby(struct frame *frame, struct fault *fault);

/* For read-ahead and prepaging: queues the read of a swapped page that nobody has asked for yet.
 * Returns false if no frame is spare. */
bool prefetch_page(struct space *space, uint32_t address);
uint32_t prefetched_count(void);

/* Frees the oldest prefetched page that is still untouched. False if there is none. */
bool drop_prefetched_page(void);

/* Frees the prefetched pages that have stayed unused while an eighth of memory was evicted. */
void drop_stale_prefetched_pages(void);
