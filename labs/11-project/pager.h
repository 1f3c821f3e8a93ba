/* The interface between the kernel and your pager. README.md says what the pager must achieve, and
 * allocator.h has the functions that give you kernel memory.
 *
 * There is one CPU, and nothing interrupts the kernel. Other processes run only while your code
 * sleeps. It sleeps in swap_disk_read(), swap_disk_write(), thread_sleep() and thread_yield().
 *
 * A kernel stack has only 8 KiB. Never read or write a program's addresses. To reach the contents
 * of a frame, pass its physical address to physical_to_kernel(). */
#pragma once

#include "kernel/cpu/layout.h" /* PAGE_SIZE, STACK_LIMIT, KERNEL_BASE, physical_to_kernel() */
#include "kernel/cpu/thread.h" /* thread_sleep(), thread_wake_all(), thread_start() */
#include "kernel/cpu/x86.h"    /* invlpg(), write_cr3() */
#include "labs/11-project/given/first_names.h"
#include "lib/output.h" /* print(), panic(), require() */
#include "lib/string.h" /* memcpy(), memset() */

/* The number of an address space, or "space" for short. Each process has one. After pager_exit(),
 * the kernel may give the same number to a new process. */
typedef unsigned space_t;
#define MAX_SPACES 64

enum pager_result {
    PAGER_DONE,       /* The instruction runs again. */
    PAGER_NOT_MAPPED, /* No area contains the address. The process gets SIGSEGV. */
    PAGER_FORBIDDEN,  /* The area does not allow the access. The process gets SIGSEGV. */
    PAGER_NO_MEMORY,  /* The largest process is killed. If that is another, this one tries again. */
    PAGER_DISK_ERROR, /* The page cannot be read from swap. This process is killed. */
};

/* ---------------------------------------- You write these ---------------------------------------
 *
 * A process is in only one of these calls at a time. The call is for its own space, or for the
 * space of a child that has not started to run. Each function may sleep, unless its comment says
 * that it must not.
 *
 * A range consists of whole pages. It includes `start` and does not include `end`. It can be as
 * large as 0 to KERNEL_BASE, and parts of it may lie in no area. */

/* Called once, at start-up. It must not sleep.
 *
 * You get frame_total frames, which lie next to each other from the physical address first_frame
 * upwards. You also get the swap slots from 0 to slot_count - 1. If there is no disk, slot_count is
 * 0. The frames and the slots contain garbage at first.
 *
 * Only in this function, you may call allocate(count, size). It returns an array that is filled
 * with zeroes and is never freed. */
void pager_init(uint32_t first_frame, uint32_t frame_total, uint32_t slot_count);

/* Called for each new space, whose page directory is empty below KERNEL_BASE. It must not sleep.
 * Return false if there is no memory. In that case the kernel does not call pager_exit(). */
bool pager_create(space_t space);

/* Handles a page fault at an address below KERNEL_BASE. The access was made by the program, or by a
 * system call that uses the program's memory. In both cases stack_pointer is the program's. */
enum pager_result pager_fault(space_t space, uint32_t address, bool write, uint32_t stack_pointer);

/* Throws away the pages in the range. If one of them is used again, it starts with the contents
 * that its area describes. The kernel calls this for munmap, madvise, brk, exec and exit, before it
 * changes the areas. */
void pager_discard(space_t space, uint32_t start, uint32_t end);

/* The access rights of the areas in the range have just changed. The pages keep their contents. */
void pager_protect(space_t space, uint32_t start, uint32_t end);

/* The areas in the range have just been locked or unlocked, or a new locked area has been made.
 * After it locks a range, the kernel reads each page, so you get a fault for each missing one. */
void pager_lock(space_t space, uint32_t start, uint32_t end, bool locked);

/* For mremap: moves the pages in the range so that they start at `target`. Afterwards the old range
 * behaves as if it had never been used. The target range has not been used, does not overlap the
 * old range, and has an area with the same properties. Return false if there is no memory. In that
 * case no page may have moved. */
bool pager_move(space_t space, uint32_t start, uint32_t end, uint32_t target);

/* Gives the parent's pages to the child. The child is a new space with the same areas as the
 * parent, but none of them is locked. Return false if there is no memory. The kernel then ends the
 * child's space in the usual way, with pager_discard() and pager_exit(). */
bool pager_fork(space_t parent, space_t child);

/* The space ends, and all its pages have already been discarded. Free its page tables, and anything
 * else that you keep for it. The kernel frees the page directory afterwards. Until then, the
 * directory may still be in CR3. */
void pager_exit(space_t space);

/* Returns how many of the space's pages are in a frame or in swap. Shared pages count too. When
 * memory is full, the kernel kills the process with the largest number. The kernel may call this
 * for any space at any time. It must not sleep. */
uint32_t pager_footprint(space_t space);

/* Called at each timer interrupt, in case your replacement policy needs that. It must not sleep. */
void pager_tick(void);

/* ------------------------------------- The kernel gives these -------------------------------- */

/* A range of addresses that a program may use, such as its code, its heap or its stack. The kernel
 * stores the areas, and it splits and joins them. So do not keep a copy of an area after your
 * function has returned. */
struct area {
    uint32_t start, end; /* both are multiples of PAGE_SIZE */
    bool readable, writable;
    bool stack;  /* it may grow downwards */
    bool locked; /* by mlock */

    /* At first, the area contains these bytes from `start` onwards, and zeroes after them. There
     * may be more bytes than fit in the area. They are a file in the kernel's memory, which never
     * changes and is never freed. */
    const uint8_t *file;
    uint32_t file_size;
};

/* Copies the area that contains the address. If there is none, it copies the next area above the
 * address. Returns false if there is no such area either. */
bool area_from(space_t space, uint32_t address, struct area *area);

/* Extends the stack down to this page. The stack must be the next area above the page. The new part
 * is not locked. Returns false if there is no memory. */
bool area_grow_stack(space_t space, uint32_t page);

/* Returns the 1024 entries of the space's page directory. You manage those below KERNEL_BASE. */
uint32_t *space_directory(space_t space);

/* Returns the space whose directory is in CR3. The kernel loads CR3 at each switch of process. */
space_t space_in_cr3(void);

/* These transfer one page and sleep until the transfer has ended. `page` is a kernel address. They
 * return false if the disk failed. The disk serves one call at a time, in the order of the calls.
 *
 * During a write, the disk may copy the page's bytes at any moment. During a read, the page
 * contains garbage. */
bool swap_disk_read(uint32_t slot, void *page);
bool swap_disk_write(uint32_t slot, const void *page);
