/* The counts of mm/, and its work at the end of a run, for kernel/memory_manager.h. */
#include "kernel/console.h"
#include "kernel/files/folder.h"
#include "kernel/files/listing.h"
#include "kernel/memory_manager.h"
#include "kernel/profile/profile.h"
#include "kernel/screen/screen.h"
#include "mm/check/invariants.h"
#include "mm/exact/future.h"
#include "mm/exact/quick.h"
#include "mm/exact/recorder.h"
#include "mm/observe/kernel_counts.h"
#include "mm/observe/result.h"
#include "mm/observe/tlb_model.h"
#include "mm/policy/common/registry.h"
#include "mm/space/directories.h"
#include "mm/swap/queue.h"

void memory_process_fields(const struct space *space)
{
    field_ratio("mean_resident", space->usage.resident_sum, MAX(space->usage.resident_samples, 1),
                2);
}

void memory_result_fields(void)
{
    result_fields();
    if (modelled_tlb.size)
        tlb_model_report();
    if (!is_replay())
        field_number("page_tables", most_page_tables());
    field_number("swap_in", swap_counts.pages_in);
    field_number("swap_out", swap_counts.pages_out);
    if (swap_counts.file_in || swap_counts.file_out) {
        field_number("file_in", swap_counts.file_in);
        field_number("file_out", swap_counts.file_out);
    }
    field_number("disk_commands", swap_counts.commands);
    if (swap_counts.errors) {
        field_number("disk_errors", swap_counts.errors);
        field_number("retired_slots", slots.retired);
    }
    field_number("traps", kernel_counts.traps);
    field_number("reclaims", kernel_counts.reclaims);
    field_number("copies", kernel_counts.copies);
    field_number("prepaged", kernel_counts.prepaged);
    field_number("suspensions", kernel_counts.suspensions);
    if (options.quick)
        quick_result_fields();
    if (options.record_page)
        field_number("pages_recorded", pages_recorded);
}

/* If the counts vary from run to run, a student might think that the policy is the cause. */
static void warn_of_varying_counts(void)
{
    bool depends_on_time = policy->on_tick || policy_reads(policy, "tau") || options.daemon ||
                           options.readahead || options.run.count > 1 || kernel_counts.copies;
    if (!depends_on_time || time_is_references() || counts.evictions + counts.releases == 0)
        return;
    if (options.debugger == DEBUGGER_PAGE)
        print(NOTICE "these counts depend on where the ticks fall. They repeat here, but QEMU "
                     "counts instructions a little differently, so trap14 run can give others\n");
    else if (!time_is_steady())
        print(NOTICE "these counts depend on real time, and vary from run to run; timer=steady "
                     "makes them repeat\n");
}

MAY_SLEEP void memory_on_run_end(unsigned status)
{
    if (options.future)
        future_expect_end();
    swap_wait_for_all();
    list_written_files();
    folder_remove_all();
    recorder_finish();
    if (options.check)
        check_for_leaks();
    console_fresh_line();
    profile_report();
    if (options.tlb)
        print(NOTICE "this TLB is a model that the kernel fills, because no emulator counts the "
                     "misses of its own TLB\n");
    if (status < EXIT_SIGNAL)
        warn_of_varying_counts();
}

void memory_on_power_off(unsigned status)
{
    screen_finish(status);
}
