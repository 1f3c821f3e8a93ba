/* The interface between the kernel and its memory manager. There are two memory managers:
 *
 *   the full one     mm/, which kernel/subsystems/ connects to this interface
 *   the project's    a student's pager, which labs/11-project/given/ connects to it
 *
 * The rest of the kernel asks for work through mm/space/operations.h, space_activate(),
 * discard_pages() and the headers of mm/file/. It reports what happens through the functions below.
 *
 * To add a subsystem to mm/, such as a profiler, call it from kernel/subsystems/. The project's
 * tree does not have that folder, so it needs no change. */
#pragma once

#include "kernel/process.h"
#include "mm/fault.h"

/* Start-up, in this order. Each of them may stop the run with bad_input(). */
void memory_check_options(void);
void memory_open(pte_t *first_directory); /* finds the swap disk */
void memory_start(void);                  /* takes the frames; the programs are known by now */
void memory_on_run_start(void);           /* the first processes are ready to run */

/* Trap 14: makes the access possible, or says why it is not. */
MAY_SLEEP enum fault_result memory_on_fault(struct fault *fault);

/* After FAULT_NO_MEMORY: writes a message that says what has run out. */
void memory_explain_shortage(char *reason, size_t size);

/* Comes before the kernel looks at the call. Returns true, and sets *result, if the call is one of
 * the memory manager's own. */
MAY_SLEEP bool memory_on_system_call(uint32_t number, const uint32_t *arguments, int32_t *result);

/* The timer's interrupt. `running` is the space that was in ring 3, or NULL. */
void memory_on_tick(struct space *running);

/* The next five are about the running process. */
void memory_on_first_load(void); /* run= started it, and its program has just been mapped */
MAY_SLEEP void memory_on_return_to_user(void);
void memory_on_user_time(uint32_t length); /* it has been in ring 3 for this long, in any unit */
void memory_on_instruction_end(void);      /* it no longer needs the pages that it used last */
void memory_on_long_wait(bool begins);     /* as for a child, or for input */

/* The running process ends. Its pages are still there. */
void memory_on_exit(bool is_last);

/* The references of an exact run so far. They are the programs' clock. */
uint64_t memory_references(void);

/* For sysinfo and statfs. The last three are in slots. */
struct memory_totals {
    uint32_t used_frames;
    uint32_t slots, free_slots, free_for_files;
};
struct memory_totals memory_totals(void);

/* One of the memory manager's own files in /proc, such as "smaps". NULL if it has none such. */
const struct proc_file *memory_proc_file(const char *name);

bool memory_disk_is_busy(void);
bool memory_disk_takes_writes(void);

/* Each adds the memory manager's counts to a line that has been begun (see lib/fields.h). */
void memory_process_fields(const struct space *space);
void memory_result_fields(void);

/* Every process has ended. The result line comes next. */
MAY_SLEEP void memory_on_run_end(unsigned status);

/* The result line has been sent. A panic also ends here. */
void memory_on_power_off(unsigned status);
