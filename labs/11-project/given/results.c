/* The end of a run, for kernel/memory_manager.h. Every count is taken outside the pager. */
#include "labs/11-project/given/given.h"
#include "lib/fields.h"

struct run_counts run_counts;

static struct allocations at_start;

void results_start(void)
{
    at_start = allocated;
}

void memory_process_fields(const struct space *space)
{
    (void)space;
}

void memory_result_fields(void)
{
    field_number("frames", given_frames);
    field_number("faults", run_counts.faults);
    field_number("kept_pages", allocated.pages - MIN(allocated.pages, at_start.pages));
    field_number("kept_blocks", allocated.blocks - MIN(allocated.blocks, at_start.blocks));
    field_number("ticks", run_counts.ticks);
    field_number("swap_in", run_counts.pages_in);
    field_number("swap_out", run_counts.pages_out);
    field_number("disk_commands", run_counts.disk_commands);
    if (run_counts.disk_errors)
        field_number("disk_errors", run_counts.disk_errors);
}

/* The last process may still be asleep in the pager, and a thread of the pager's at the disk. */
void memory_on_run_end(unsigned status)
{
    (void)status;
    wait_for_pager();
    wait_for_disk();
}

void memory_on_power_off(unsigned status)
{
    (void)status;
}

/* Only the pager knows which slots are free, so programs are told of none. */
struct memory_totals memory_totals(void)
{
    return (struct memory_totals){.used_frames = frames_mapped()};
}

const struct proc_file *memory_proc_file(const char *name)
{
    (void)name;
    return NULL;
}
