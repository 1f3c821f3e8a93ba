/* What the student is told at each stage of a fault: what has happened, and what to type. */
#pragma once

#include "kernel/process.h"
#include "mm/observe/events.h"

enum stage {
    STAGE_TRAP_ENTRY = 1,
    STAGE_VICTIM_CHOSEN,
    STAGE_WRITTEN_TO_SWAP,
    STAGE_PAGE_READ,
    STAGE_PTE_UPDATED,
    STAGE_TLB_FLUSHED,
    STAGE_RESTART,
};

/* What is known of a fault so far. */
struct fault_story {
    uint64_t number; /* as narrate=on counts */
    const struct trap_frame *trap;
    uint32_t address;
    struct source_line line;
    bool told_late; /* its first stop was delayed until the policy had chosen */

    const struct process *victim_owner; /* NULL until there is a victim */
    uint32_t victim_address;            /* in a file's page, this is the offset in the file */
    page_t victim_page;
    bool victim_dirty;
};

/* Prints the note in the log. Under GDB it only stores it in stage_note, and GDB prints it. */
void tell_stage(enum stage stage, const struct fault_story *story, const struct event *event);

/* Returns only what has happened, with no heading and no commands. The next stage overwrites it. */
const char *stage_facts(enum stage stage, const struct fault_story *story,
                        const struct event *event);

extern char stage_note[];

/* Returns 0 if the process has ended, or has no page table for the address. */
pte_t pte_of(const struct process *process, uint32_t address);

/* Returns the victim's PTE, from the page table of its process or of its file. */
pte_t victims_pte(const struct fault_story *story);

/* The entry that a mapped file's own table has for this address of the running process. */
pte_t files_pte(uint32_t address);
