/* The options of a run. options.c describes each one. */
#pragma once

#include "lib/option_parser.h"

#define MIN_PROGRAM_FRAMES 8
#define MAX_FRAMES         (1u << 24)
#define FULL_SPEED         1000000
#define STEADY_HZ          5000
#define MAX_CLUSTER        32 /* pages in one disk command */

enum replacement {
    REPLACE_GLOBAL,
    REPLACE_LOCAL,
};

enum ties {
    TIES_LOAD,
    TIES_LRU,
    TIES_NEWEST,
};

/* Which faults are cold: those that fill a free frame, or each page's first. */
enum cold {
    COLD_FRAMES,
    COLD_PAGES,
};

enum timer {
    TIMER_REAL,
    TIMER_STEADY,
};

enum disk_speed {
    DISK_SSD,
    DISK_HDD,
};

enum swap_need {
    SWAP_REQUIRED,
    SWAP_OPTIONAL,
};

enum ata_mode {
    ATA_DMA,
    ATA_PIO,
};

enum table_mode {
    TABLE_AUTO,
    TABLE_ON,
    TABLE_OFF,
};

enum event_detail {
    EVENTS_OFF,
    EVENTS_SUMMARY,
    EVENTS_ALL,
};

enum tlb_policy {
    TLB_LRU,
    TLB_FIFO,
};

/* The first fault to step through. */
enum stop {
    STOP_NEVER,
    STOP_FIRST,
    STOP_EVICTION,
    STOP_DIRTY,
    STOP_NUMBER,
    STOP_ADDRESS,
};

enum debugger {
    DEBUGGER_BOCHS,
    DEBUGGER_BOCHS_WINDOW,
    DEBUGGER_GDB,
    DEBUGGER_PAGE, /* the web page */
};

struct options {
    /* The workload */
    char *refs, *trace, *format, *standard_input;
    struct text_list run;
    char *state; /* the host replaces it before the options are parsed */
    uint32_t pagesize, skip, pid_column, write_column, repeat;
    uint32_t address_bits; /* 0: not given */
    bool marked_ticks;     /* each | in the string is a tick; otherwise the readers drop it */

    /* The policy */
    char *policy;
    uint32_t frames; /* 0: all there are */
    uint32_t tick, hz, loadref, tau, bits, depth, ties, seed;
    bool exact, pending;

    /* An exercise's starting state, and its other terms. mm/replay/ reads the lists. */
    char *preload, *preload_r, *preload_loaded, *preload_used, *rbits, *frame_numbers;
    uint32_t hand, now, cold;

    /* Time that repeats */
    uint32_t timer, disk;

    /* Several processes */
    char *split;
    uint32_t replacement, load_window, load_turn, lock_limit;
    bool load_control, prepage;

    /* The disk, and ways to wait for it less */
    uint32_t swap, ata, disk_timeout, readahead, cluster;
    bool daemon, reads_first, skip_zero, grow_tlb;

    /* Watching */
    uint32_t table, events, speed;
    char *show;
    bool check, narrate, screen, choices;

    /* Stepping in a debugger */
    char *stop_text;
    enum stop stop;
    uint32_t stop_value; /* the number or the address */
    uint32_t debugger;

    /* The modelled TLB, and the simulator's access times */
    uint32_t tlb, tlb_ways, tlb_policy, tlb_ns, memory_ns, levels, fault_ns;
    bool tlb_flush;

    /* Between the trap14 command and the kernel */
    bool host, record;
    char *future, *profile;
    uint32_t profile_memory;
    uint32_t quick, record_page; /* 0: not given */
    bool live_input;             /* standard input comes from the host, as it is asked for */
    uint32_t terminals;          /* bit N: the host's descriptor N is a terminal */
};

extern struct options options;

/* Call once, before parsing. */
void options_init(void);

/* Call after parsing and choosing the policy: settles the defaults that depend on other options,
 * and refuses contradictions. */
void options_settle(bool policy_needs_exact);

static inline bool is_replay(void)
{
    return options.refs || options.trace || options.rbits;
}

/* Options that only the host's reader obeys. */
static inline bool has_reading_options(void)
{
    return options.format || options.skip || options.pid_column || options.write_column;
}

/* In a replay or an exact run every reference is seen, and time is their count. */
static inline bool time_is_references(void)
{
    return options.exact || is_replay();
}

static inline bool time_is_steady(void)
{
    return options.timer == TIMER_STEADY;
}

/* Whether a program must see nothing that could differ from one run to the next. */
static inline bool run_repeats(void)
{
    return options.exact || time_is_steady();
}
