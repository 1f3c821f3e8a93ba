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
    bool told_late; /* its first stop was delayed until the policy had chosen */

    const struct process *victim_owner; /* NULL until there is a victim */
    uint32_t victim_address;            /* in a file's page, this is the offset in the file */
    page_t victim_page;
    bool victim_dirty;
};

/* Goes to the log, or under GDB only to stage_note, from where GDB prints it. */
void tell_stage(enum stage stage, const struct fault_story *story, const struct event *event);

/* Returns only what has happened, with no heading and no commands. The next stage overwrites it. */
const char *stage_facts(enum stage stage, const struct fault_story *story,
                        const struct event *event);

extern char stage_note[];

/* 0 if the process has no table for the address, or has ended. */
pte_t pte_of(const struct process *process, uint32_t address);

/* In the table of its process, or of its file. */
pte_t victims_pte(const struct fault_story *story);

/* The entry that a mapped file's own table has for this address of the running process. */
pte_t files_pte(uint32_t address);
