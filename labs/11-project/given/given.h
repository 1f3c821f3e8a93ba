/* What the files of given/ share. They stand between the kernel and the pager, in place of mm/. */
#pragma once

#include "kernel/memory_manager.h"
#include "labs/11-project/pager.h"

/* start.c */
extern uint32_t given_frames, first_frame_address;

/* spaces.c */
extern uint32_t leader; /* the pid at whose end all others are killed, or 0 */
extern pte_t *kernel_directory;

/* audit.c. While the pager works for a space, its page tables need not agree with its areas. */
void audit_init(void);
void pager_call_begins(const struct space *space);
void pager_call_ends(const struct space *space);
bool pager_is_at_work(void);
void wait_for_pager(void);
bool page_is_present(const struct space *space, uint32_t page);
uint32_t frames_mapped(void);

/* allocator.c */
extern struct allocations {
    uint32_t pages, blocks;
} allocated;
extern struct allocation_failures {
    uint32_t countdown;               /* to the request that fails; 0 if none will */
    uint32_t in_call, in_other_calls; /* where the countdown starts, in those calls of the pager */
    uint32_t lasting_for;             /* a pid, whose later requests fail too; or 0 */
    bool stack_growth;
} allocation_failures;

/* disk.c */
enum delay {
    NO_DELAY,
    DELAY_NEXT_READ,
    DELAY_NEXT_WRITE,
    DELAYING,
};
extern struct disk_trouble {
    uint32_t read_failures, reader; /* the pid */
    uint32_t reads_near;            /* an address, or 0 for all */
    uint32_t bad_slot_step;
    enum delay delay;
} disk_trouble;
extern uint32_t given_slots;
void disk_open(void);
bool disk_release(void);
void wait_for_disk(void);

/* faults.c */
extern uint32_t page_to_signal;
extern uint32_t fault_address[MAX_SPACES]; /* of the fault that the pager is handling, or 0 */

/* files.c: gives a region the bytes of the file that it maps. False if it is a shared one. */
bool read_mapping_from_file(struct region *region);

/* results.c */
extern struct run_counts {
    uint64_t faults, ticks, pages_in, pages_out, disk_commands, disk_errors;
} run_counts;
void results_start(void); /* the pager may keep what it has allocated so far */
