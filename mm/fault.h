/* One page fault, as the steps of the handler pass it along. Start reading at fault.c. */
#pragma once

#include "kernel/cpu/trap.h"
#include "mm/frame.h"

struct fault {
    const struct trap_frame *trap; /* the registers, as trap 14 saved them */
    struct space *space;
    uint32_t address; /* from CR2 */
    bool write;
    uint32_t stack_pointer; /* the program's, even if the kernel made the access */

    /* Found on the way */
    uint32_t page; /* the address, rounded down */
    const struct region *region;
    pte_t *pte;
    bool loaded;         /* the page has only now become resident */
    bool keep_read_only; /* the next write must trap too; for mapped files and exact runs */
};

enum fault_result {
    FAULT_HANDLED,   /* from one step of the handler, this means that it may go on */
    FAULT_TRY_AGAIN, /* the page is gone, so the access must fault afresh */
    FAULT_NOT_MAPPED,
    FAULT_STACK_OVERFLOW,
    FAULT_FORBIDDEN,
    FAULT_NO_MEMORY,
    FAULT_DISK_ERROR,
    FAULT_PAST_END,  /* the page lies past the end of a mapped file */
    FAULT_DISK_FULL, /* the disk has no room for a mapped file's page */
};

/* fault.c: makes the access possible, or says why not. Mapped files use its two steps as well. */
MAY_SLEEP enum fault_result handle_page_fault(struct fault *fault);
MAY_SLEEP enum fault_result bring_in(struct fault *fault);
MAY_SLEEP struct frame *find_frame(const struct fault *fault);

/* access.c: sets fault->region to the region that holds the address, growing the stack if the
 * access is meant for it, and checks that the region allows the access. */
enum fault_result find_region(struct fault *fault);

#define STACK_SLACK 256       /* pusha and enter store below the stack pointer, by at most this */
#define STACK_GUARD (1 << 20) /* how far below its limit an access is still blamed on the stack */

/* fill.c: fills PAGE_SIZE bytes with what the region holds at this page at first: bytes of its
 * file, zeroes, or the one and then the other. */
void fill_page(void *contents, const struct region *region, uint32_t page);
