/* The one stream of events behind the log, the frame table, the screen and the report.
 * Portable, like the policies. With no listener, an event costs one test. */
#pragma once

#include "lib/references.h"
#include "mm/policy/policy.h"

/* A fault's events come in this order. Those of other processes and of the daemon may come between
 * them. "Kernel" marks the ones that the simulator does not have. */
enum event_kind {
    EVENT_START,      /* the workload begins */
    EVENT_TRAP,       /* kernel: trap 14 for a pageable page; address, write, trap */
    EVENT_FAULT,      /* the page needs a frame; page, write */
    EVENT_CHOICE,     /* the policy is about to be asked for a victim */
    EVENT_VICTIM,     /* page, frame, write if it is modified; see policy_reason. Still mapped */
    EVENT_WRITE,      /* a modified page has reached swap; page, frame, slot */
    EVENT_EVICTED,    /* kernel: the victim's PTE says where it went; frame */
    EVENT_FILL,       /* the frame has its contents; page, frame, source, slot */
    EVENT_MAP,        /* the PTE points at the frame, and the policy knows; page, frame */
    EVENT_FLUSH,      /* kernel: the page's TLB entry is gone; address */
    EVENT_RESTART,    /* kernel: the handler returns; address */
    EVENT_RETURN,     /* kernel: it has returned; frame, which is NO_FRAME if it has failed */
    EVENT_REFERENCE,  /* replay or exact run: a reference is complete; page, frame, write */
    EVENT_RELEASE,    /* like EVENT_VICTIM, for a page that is released */
    EVENT_FREED,      /* kernel: a page has left memory for good, at munmap or exit */
    EVENT_CLEANING,   /* kernel: a write-back begins; frame */
    EVENT_NEW_REGION, /* kernel: space, from address to end */
    EVENT_DISCARD,    /* kernel: pages lose their contents; space, from address to end */
    EVENT_FORK,       /* kernel: the running process has a new child; space */
    EVENT_TICK,       /* after the policy's on_tick */
    EVENT_END,        /* the workload is over; the result line comes next */
};

enum page_source {
    SOURCE_ZERO,
    SOURCE_FILE,
    SOURCE_SWAP,
    SOURCE_COPY, /* copy-on-write */
};

struct event {
    enum event_kind kind;
    page_t page;
    frame_t frame;
    uint32_t address, end, slot;   /* kernel only */
    const struct trap_frame *trap; /* likewise */
    const struct space *space;     /* likewise */
    enum page_source source;
    bool write;
};

struct listener {
    void (*hear)(const struct event *event);
    struct listener *next;
};

extern struct listener *listeners;

/* Also sets policy_is_watched. */
void add_listener(struct listener *listener);
void announce_event(struct event *event);

/* announce(EVENT_FAULT, .page = page, .write = true) */
#define announce(...) (listeners ? announce_event(&(struct event){.kind = __VA_ARGS__}) : (void)0)

struct process_view {
    uint32_t pid;
    uint32_t resident; /* its private pages, without those of files and shared memory */
};

struct source_line {
    const char *file;
    uint32_t number; /* 0 if it is not known */
};

/* What the listeners should know of the workload. The platform fills it in before EVENT_START. */
extern struct workload {
    uint64_t length; /* of a replay, in references; 0 if unknown */
    enum page_style style;
    uint64_t (*page_number)(page_t page); /* a replay's index; a program's process and page */
    const char *(*file_name)(uint64_t number);
    uint32_t (*elapsed_ms)(void); /* NULL in the simulator */

    /* Only for programs. The argument is the number that a policy knows the process by. */
    struct process_view (*view_process)(unsigned process);

    /* Only with profile= */
    struct source_line (*running_line)(void);

    /* Only in a replay */
    struct page_name (*page_name)(uint32_t index);
    uint32_t most_pages; /* every index is below it */
    bool has_processes;
    uint32_t page_size;
    const uint32_t *offsets; /* of the first LISTED_REFERENCES, if they are addresses */
    struct access_cost {
        uint64_t ns;
    } * costs; /* of the first references, if the simulator times them */
} workload;

/* The page as its user would write it: 7, c or 0x804a. */
void page_label(page_t page, char *text, size_t size);
void page_number_label(uint64_t number, char *text, size_t size);

/* A policy numbers processes from 0, and uses the numbers again. People see this number instead:
 * the pid of a program, or the number that a trace gives to the process. */
uint32_t process_id(unsigned process);

/* The line of its own source that the running program is at, if the kernel knows its lines. */
static inline struct source_line running_line(void)
{
    return workload.running_line ? workload.running_line() : (struct source_line){""};
}

#define PAGE_NUMBER_BITS 20 /* in the number of a program's page; its process is above them */

/* In place of a process, from this number up, stands a file or a piece of shared memory. */
#define FIRST_FILE_NUMBER 2048

/* The name of the file that a page belongs to; "" for shared memory; NULL for any other page. */
const char *page_file_name(uint64_t number);

static inline bool page_is_a_files(uint64_t number)
{
    const char *name = page_file_name(number);
    return name && *name;
}

/* The page in a frame. After a fork, this names it by the process that now owns the frame. */
uint64_t page_in_frame(frame_t frame);

/* A string that is short enough to follow reference by reference. */
static inline bool is_short_string(void)
{
    return is_replay() && workload.length > 0 && workload.length <= 100;
}
