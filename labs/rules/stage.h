/* Made-up processes on the real MMU and the real disk, for the rules of labs 3, 7 and 9. */
#pragma once

#include "labs/rules/harness.h"
#include "mm/fault.h"

/* Each has a writable region of zeroes here. */
#define DATA       0x10000000u
#define DATA_PAGES 64

/* The processes are spaces[1] to spaces[3]. Clears away the last scene's, and runs the first. */
void new_scene(void);
#define FIRST  (&spaces[1])
#define SECOND (&spaces[2])
#define THIRD  (&spaces[3])

/* Makes a new scene in which no number fits a small type. It has one more process, LAST, and the
 * first 65,536 frames and slots are taken. Call it once, with enough of both. */
void new_large_scene(void);
#define LAST (&spaces[MAX_PROCESSES - 1])

/* 0 if there is no table. */
pte_t pte_at(const struct space *space, uint32_t address);

/* Whether the running process can make the access without a trap. The CPU really makes it, through
 * its TLB, and sets R and M. A write stores what was there. */
bool mmu_allows(uint32_t address, bool write);

/* Runs the process, and makes the access, with the kernel's fault handler if it traps. */
enum fault_result access_page(struct space *space, uint32_t address, bool write);

/* Likewise, but it must succeed. Returns the page's frame. */
struct frame *use_page(struct space *space, uint32_t address, bool write);

/* Fills a frame with a pattern, behind the MMU's back, and looks for that pattern. */
void paint(struct frame *frame, uint32_t colour);
bool is_painted(const struct frame *frame, uint32_t colour);

/* Called once, when the code that is being tried next sleeps: what others do meanwhile. */
extern void (*meanwhile)(void);

/* The next write ends as one does that the disk would take nowhere. */
void fail_next_write(void);
