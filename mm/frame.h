/* The frame table: what each frame of physical memory holds, and which frames are free.
 *
 * A frame is in one of four states. These are all the ways from one state to another:
 *
 *              1             2
 *     FREE --------> BUSY --------> IN_USE
 *      ^ ^            | |  <--------  ^
 *      | +------------+ |      3      |
 *      |       4        | 5           | 6
 *      |                v             |
 *      +------------ STANDBY ---------+
 *              7
 *
 *   1  A fault or read-ahead takes the frame.
 *   2  It has been filled. Or evict() could not write the page, which therefore stays.
 *   3  The page was chosen as a victim, or released by the policy. Or munmap or exit removed it.
 *   4  evict() has finished. Or the read failed, or the fault did not need the frame after all.
 *   5  The page was evicted in the background, or removed; or read-ahead has queued its read.
 *   6  A process touched the page again. Or its write failed, so it must stay.
 *   7  A fault needs the frame for another page, or there is no reason to keep this one.
 *
 * Apart from its state, a frame may be in transit: the disk may be reading it while it is BUSY or
 * on STANDBY, and writing it while it is BUSY, on STANDBY or IN_USE. */
#pragma once

#include "kernel/cpu/sleep.h"
#include "mm/space.h"

enum frame_state {
    FRAME_FREE,
    FRAME_BUSY,    /* one thread is filling or evicting it; others that want the page wait */
    FRAME_IN_USE,  /* resident, and known to the policy */
    FRAME_STANDBY, /* not resident, but the page is still in it; see pageout.h */
};

typedef uint64_t space_set; /* one bit for each address space */
typedef uint32_t slot_t;    /* a page-sized place on the swap disk */
#define NO_SLOT 0

struct frame {
    enum frame_state state;

    /* Who maps it: one process, or several after a fork, which all have it at the same address. */
    space_set sharers;
    uint32_t address;

    /* R and M are set in the PTEs. These keep what a PTE had when it was cleared or emptied. */
    bool referenced, modified;

    slot_t slot; /* its copy in swap, which is good as long as the page is not modified */
    enum transfer {
        NO_TRANSFER,
        READING,
        WRITING
    } transfer;       /* what the disk is doing with it */
    uint8_t failures; /* not 0 if its last transfer failed */
    struct thread_queue waiters;

    /* While it is in use */
    page_t page;         /* its name to the policy */
    struct space *owner; /* the sharer whose resident set it counts in */
    space_set lockers;   /* the sharers that have locked it in memory, with mlock */
    uint64_t load_order;
    uint64_t pin; /* says which instruction still needs the page; see pinning/pins.h */

    struct space *file; /* NULL, unless the page is a mapped file's: then this is its one sharer */
    struct frame *next_transfer; /* in the disk's queue */
};

extern struct frame *frames; /* frame_count of them; a frame_t is an index here */
extern uint32_t free_frame_count, busy_frame_count;

/* The frames lie side by side, from this physical address up. */
void frames_init(uint32_t count, uint32_t physical);

static inline frame_t frame_number(const struct frame *frame)
{
    return (frame_t)(frame - frames);
}

uint32_t frame_physical(const struct frame *frame);
void *frame_contents(const struct frame *frame); /* its page, at an address of the kernel's */
struct frame *pte_frame(pte_t entry);            /* NULL unless the PTE is present or hidden */

/* Returns the lowest free frame, now busy, or NULL. */
struct frame *frame_allocate(void);

/* Frees a frame that nobody maps, and releases its slot. */
void frame_free(struct frame *frame);

void frame_set_state(struct frame *frame, enum frame_state state);

/* These sleep until this frame, or any frame, changes its state or ends its transfer. They may also
 * return without cause. In a replay or an exact run, no other process runs during the sleep. */
MAY_SLEEP void wait_for_frame(struct frame *frame);
MAY_SLEEP void wait_for_any_frame(void);

void wake_frame_waiters(struct frame *frame);
void wake_any_frame_waiters(void);
