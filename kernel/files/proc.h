/* The files in /proc. They have no stored contents: the kernel makes their text when a program
 * reads it. This file knows only /proc/PID/maps. The memory manager supplies the others. */
#pragma once

#include "kernel/cpu/sleep.h"
#include "mm/space.h"

struct process;

/* A text file is a sequence of records, such as one for each region. A reader keeps the record that
 * it is in, so it sees each record whole, even if it reads only a few bytes at a time. */
struct proc_text {
    uint32_t cursor; /* says which record comes next. It is 0 at first */
    uint32_t length;
    char bytes[3072];
};

struct proc_file {
    const char *name;
    bool is_of_process; /* it is in /proc/PID/, and not directly in /proc/ */

    /* Prints the next record and moves the cursor. At the end of the file it prints nothing. */
    void (*next_record)(struct process *process, struct proc_text *text);

    /* Only for a file that is no text, but an array with one entry for each page. */
    uint64_t (*page_entry)(const struct process *process, uint32_t page);
};

/* The state of an open file in /proc. It takes one kernel page. */
struct proc_reader {
    struct sleep_lock lock;
    uint32_t record_start; /* the position of `text` in the file */
    struct proc_text text;
};

struct proc_node {
    const struct proc_file *file;
    uint32_t pid;
    struct proc_reader *reader; /* NULL until the file is opened */
};

/* Looks up a name such as "proc/self/maps". Returns false if there is no such file. */
bool proc_find(const char *name, struct proc_node *found);

/* Works like pread(). The caller must have the reader's lock. */
MAY_SLEEP int32_t proc_read(struct proc_node node, uint32_t position, uint32_t to, uint32_t size);

void proc_print(struct proc_text *text, const char *pattern, ...) PRINTF_LIKE(2, 3);

/* Prints the next line of /proc/PID/maps, and sets *region to what it describes. Returns false if
 * there are no more lines. */
bool proc_next_region(const struct process *process, struct proc_text *text, struct region *region);
