/* The kernel's end of controls.h. */
#include "labs/11-project/controls.h"
#include "kernel/syscall/calls.h"
#include "labs/11-project/given/given.h"

#define SYS_PRCTL 172

static uint64_t obey(enum control control, uint32_t value)
{
    switch (control) {
    case PAGES_READ:
        return run_counts.pages_in;
    case PAGES_WRITTEN:
        return run_counts.pages_out;
    case DISK_ERRORS:
        return run_counts.disk_errors;
    case FRAMES_MAPPED:
        return frames_mapped();
    case FRAME_TOTAL:
        return given_frames;
    case SLOT_TOTAL:
        return given_slots;
    case END_ALL_WITH_ME:
        return leader = current_process->pid;
    case FAIL_READS:
        disk_trouble.reader = current_process->pid;
        return disk_trouble.read_failures = MIN(value, FOR_EVER);
    case FAIL_WRITES:
        return disk_trouble.bad_slot_step = value;
    case FAIL_ALLOCATION:
        return allocation_failures.countdown = value;
    case FAIL_IN_CALL:
        return allocation_failures.in_call = value;
    case FAIL_IN_OTHER_CALLS:
        return allocation_failures.in_other_calls = value;
    case KEEP_FAILING:
        return allocation_failures.lasting_for = value ? current_process->pid : 0;
    case FAIL_STACK_GROWTH:
        return allocation_failures.stack_growth = value != 0;
    case FAIL_READS_NEAR:
        disk_trouble.reads_near = value;
        return 0;
    case FOOTPRINT:
        return pager_footprint(current_space->number);
    case SIGNAL_AT_FAULT:
        page_to_signal = value;
        return 0;
    case DELAY_A_READ:
    case DELAY_A_WRITE:
        disk_release();
        disk_trouble.delay = control == DELAY_A_READ ? DELAY_NEXT_READ : DELAY_NEXT_WRITE;
        return 0;
    case DISK_IS_DELAYING:
        return disk_trouble.delay == DELAYING;
    case RELEASE_DISK:
        if (disk_release())
            return true;
        disk_trouble.delay = NO_DELAY;
        return false;
    }
    return (uint64_t)-EINVAL;
}

bool memory_on_system_call(uint32_t number, const uint32_t *arguments, int32_t *result)
{
    if (number != SYS_PRCTL || arguments[0] != CONTROL_OPTION)
        return false;
    *result = (int32_t)obey(arguments[1], arguments[2]);
    return true;
}
