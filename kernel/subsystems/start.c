/* Starts mm/ and its subsystems, for kernel/memory_manager.h. */
#include "kernel/debug/region_log.h"
#include "kernel/debug/stepping.h"
#include "kernel/finish.h"
#include "kernel/memory_manager.h"
#include "kernel/profile/profile.h"
#include "kernel/replay/replay.h"
#include "kernel/screen/screen.h"
#include "kernel/workload.h"
#include "mm/check/invariants.h"
#include "mm/exact/future.h"
#include "mm/exact/recorder.h"
#include "mm/file/file.h"
#include "mm/kernel_memory.h"
#include "mm/observe/observers.h"
#include "mm/pageout.h"
#include "mm/pageout/standby.h"
#include "mm/policy/common/ignored.h"
#include "mm/policy/common/registry.h"
#include "mm/space/directories.h"
#include "mm/swap/area.h"
#include "mm/swap/queue.h"
#include "mm/tlb/misses.h"

void memory_check_options(void)
{
    policy_select();
}

static void open_swap(void)
{
    struct swap_area area = swap_area_open();
    slots_init(area.pages);
    for (uint32_t i = 0; i < area.bad_page_count; i++)
        if (area.bad_pages[i] <= slots.total && !slot_users(area.bad_pages[i]))
            slot_retire(area.bad_pages[i]);
    if (slots.total > 0)
        swap_init();
}

void memory_open(pte_t *first_directory)
{
    spaces_init(first_directory);
    open_swap();
    notice_ignored_options();
    if (is_replay())
        replay_prepare(options.trace ? workload_file("trace", options.trace) : NULL);
}

static uint64_t program_page_number(page_t page)
{
    return page;
}

static struct process_view view_process(unsigned number)
{
    return (struct process_view){processes[number].pid, spaces[number].resident};
}

static void prepare_for_programs(void)
{
    if (options.future) {
        const struct cpio_entry *file = workload_file("future", options.future);
        if (!future_unpack(file->data, file->size))
            bad_input("future=%s is not a packed recording", options.future);
    } else if (policy->needs_future) {
        bad_input("%s must know a program's future: use trap14 run, which records it first",
                  policy->name);
    }
    workload.style = PAGES_HEX;
    workload.page_number = program_page_number;
    workload.file_name = file_name_of_page;
    workload.view_process = view_process;
}

void memory_start(void)
{
    if (!is_replay())
        prepare_for_programs();
    if (policy->needs_future)
        future_look_ahead();
    workload.elapsed_ms = stopwatch_ms;

    profile_reserve_memory();
    uint32_t first_frame, count = reserve_frames(&first_frame);
    frames_init(count, first_frame);
    policy_start(count);
    standby_init();
    daemon_start();
    check_start();
    tlb_misses_start();
    recorder_start();
    observers_start();
    region_log_start();
    profile_start();
    stepping_start();
    screen_start();
    if (is_replay())
        workload_repeat(replay_start());
}

void memory_on_run_start(void)
{
    announce(EVENT_START);
}
