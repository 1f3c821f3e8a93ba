/* The test programs call prctl(CONTROL_OPTION, control, value) to read the kernel's counts, and to
 * make the disk or the kernel's allocator fail. The pager takes no part in this. */
#pragma once

#define CONTROL_OPTION 0x74313400

enum control {
    /* These return a count for the whole machine. */
    PAGES_READ,
    PAGES_WRITTEN,
    DISK_ERRORS,
    FRAMES_MAPPED, /* the frames that some present PTE points at */
    FRAME_TOTAL,
    SLOT_TOTAL,

    END_ALL_WITH_ME, /* when this process ends, all others are killed */

    /* These cause failures. The value 0 ends the failures. */
    FAIL_READS,      /* each read for this process fails `value` times before it succeeds */
    FAIL_WRITES,     /* a write fails if its slot's number is a multiple of the value */
    FAIL_ALLOCATION, /* request number `value` for kernel memory, counted from now, fails */
    FAIL_IN_CALL,    /* the same, but counted from the start of each pager_fork() or pager_move() */
    SIGNAL_AT_FAULT, /* SIGUSR1 arrives between the next write fault at this page and the write */

    /* The disk delays its next read or write, until RELEASE_DISK or until no process can run. */
    DELAY_A_READ,
    DELAY_A_WRITE,
    DISK_IS_DELAYING,
    RELEASE_DISK, /* returns whether the disk was still delaying */

    FOOTPRINT, /* returns pager_footprint() for this process */

    FAIL_READS_NEAR,     /* FAIL_READS applies only during faults in the 4 MiB of this address */
    FAIL_IN_OTHER_CALLS, /* as FAIL_IN_CALL, for creating, discarding, protecting and locking */
    KEEP_FAILING,        /* after one request of this process has failed, its later ones fail too */
    FAIL_STACK_GROWTH,   /* the next area_grow_stack() fails */

    /* Earlier names, for programs that were written with them. */
    FAIL_BORROWING = FAIL_ALLOCATION,
    HOLD_A_READ = DELAY_A_READ,
    HOLD_A_WRITE = DELAY_A_WRITE,
    DISK_IS_HELD = DISK_IS_DELAYING,
};

#define FOR_EVER 255 /* a value for FAIL_READS */
