/* All that passes between the kernel and your pager. README.md says what the pager must achieve.
 *
 * There is one CPU, and nothing interrupts the kernel. Other processes run only while you sleep,
 * which you do in swap_disk_read(), swap_disk_write(), thread_sleep() and thread_yield(). Kernel
 * stacks are 8 KiB. Never touch a program's addresses: reach a frame by physical_to_kernel(). */
#pragma once

#include "kernel/cpu/layout.h" /* PAGE_SIZE, STACK_LIMIT, KERNEL_BASE, physical_to_kernel() */
#include "kernel/cpu/thread.h" /* thread_sleep(), thread_wake_all(), thread_start() */
#include "kernel/cpu/x86.h"    /* invlpg(), write_cr3() */
#include "labs/11-project/given/first_names.h"
#include "lib/output.h" /* print(), panic(), require() */
#include "lib/string.h" /* memcpy(), memset() */

/* An address space, which belongs to one process. Its number is used again after pager_exit(). */
typedef unsigned space_t;
#define MAX_SPACES 64

enum pager_result {
    PAGER_DONE,       /* the instruction runs again */
    PAGER_NOT_MAPPED, /* SIGSEGV: no area holds the address */
    PAGER_FORBIDDEN,  /* SIGSEGV: its area does not allow the access */
    PAGER_NO_MEMORY,  /* the kernel kills the largest process; if that is another, we try again */
    PAGER_DISK_ERROR, /* the page cannot be read back, so the kernel kills this process */
};

/* ---------------------------------------- You write these ---------------------------------------
 *
 * A process makes one call at a time, and for its own space; or for a child's that has not begun
 * to run. Ranges are whole pages, from start up to but not including end. A range can be as large
 * as 0 to KERNEL_BASE, and can have holes. Any of these may sleep, unless it says otherwise. */

/* Called once, and must not sleep. Yours are the frames that lie side by side from this physical
 * address up, and the swap slots from 0 to slot_count - 1. Both hold rubbish. With no disk there
 * are no slots. Here, and only here, allocate(count, size) gives zeroed memory for good. */
void pager_init(uint32_t first_frame, uint32_t frame_total, uint32_t slot_count);

/* A new space, whose directory has nothing below KERNEL_BASE. Must not sleep. False if there is no
 * memory; pager_exit() is then not called. */
bool pager_create(space_t space);

/* Trap 14, for an address below KERNEL_BASE: from the program, or from a system call that uses the
 * program's memory. Either way the stack pointer is the program's. */
enum pager_result pager_fault(space_t space, uint32_t address, bool write, uint32_t stack_pointer);

/* Forget these pages: at its next use each is as its area describes it. For munmap, madvise, brk,
 * exec and exit. The areas are still as they were. */
void pager_discard(space_t space, uint32_t start, uint32_t end);

/* The rights of the areas in this range have just changed. The pages keep their contents. */
void pager_protect(space_t space, uint32_t start, uint32_t end);

/* The areas in this range have just become locked, or unlocked; or a new, locked one has been made.
 * After locking, the kernel reads each page, and so faults in those that are not present. */
void pager_lock(space_t space, uint32_t start, uint32_t end, bool locked);

/* For mremap: the pages of this range lie at `target` from now on, and the range is untouched
 * again. The target is untouched, does not overlap the range, and has an area just like the
 * range's. False if there is no memory, and then nothing has moved. */
bool pager_move(space_t space, uint32_t start, uint32_t end, uint32_t target);

/* The child is new, and has the parent's areas, none of them locked. Give it the parent's pages.
 * False if there is no memory; the child then goes the way of any space that ends. */
bool pager_fork(space_t parent, space_t child);

/* The space ends, and all its pages have been discarded. Give back its page tables, and whatever
 * else you keep for it. The kernel then frees the directory, which can be in CR3 until then. */
void pager_exit(space_t space);

/* How many of the space's pages are in frames or in swap, shared or not. It decides which process
 * is the largest. Called for any space at any time, and must not sleep. */
uint32_t pager_footprint(space_t space);

/* At each tick of the clock, should your replacement want it. Must not sleep. */
void pager_tick(void);

/* ------------------------------------- The kernel gives these -------------------------------- */

/* A range of addresses that a program may use, such as its code, its heap or its stack. The kernel
 * keeps, splits and joins the areas, so a copy is good only until your present call returns. */
struct area {
    uint32_t start, end; /* on page boundaries */
    bool readable, writable;
    bool stack;  /* it may grow down */
    bool locked; /* by mlock */

    /* At first it holds these bytes from `start` on, and then zeroes. They may reach past `end`.
     * They are a file in the kernel's memory, which never changes or goes away. */
    const uint8_t *file;
    uint32_t file_size;
};

/* Copies the area that holds the address or, failing that, the next one above. False if there is
 * neither. */
bool area_from(space_t space, uint32_t address, struct area *area);

/* Extends the stack, which must be the next area above, down to this page. The new part is not
 * locked. False if there is no memory. */
bool area_grow_stack(space_t space, uint32_t page);

/* The 1024 entries of the space's page directory. Those below KERNEL_BASE are yours. */
uint32_t *space_directory(space_t space);

/* The space whose directory is in CR3. The kernel loads CR3 whenever another process runs. */
space_t space_in_cr3(void);

/* Each moves one page, given by its kernel address, and sleeps until that is over. False if the
 * disk failed. Calls are served one at a time, in the order in which they were made. The disk may
 * take the bytes of a write at any moment of the call. A page that is being read holds rubbish. */
bool swap_disk_read(uint32_t slot, void *page);
bool swap_disk_write(uint32_t slot, const void *page);
