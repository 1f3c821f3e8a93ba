/* Start-up and the idle loop, for kernel/memory_manager.h. */
#include "kernel/console.h"
#include "kernel/time/timers.h"
#include "labs/11-project/given/given.h"
#include "mm/kernel_memory.h"

uint32_t given_frames, first_frame_address;

static void (*usual_idle)(void);

void memory_check_options(void)
{
    /* Any other option belongs to a part of mm/ that is not here. */
    static const char accepted[] =
        "frames run stdin hz timer disk seed lock-limit swap ata disk-timeout check table "
        "pagesize cold frame-numbers speed grow-tlb host events choices debugger live-input "
        "terminals";
    for (const struct option *option = all_options; option; option = option->next)
        if (option->given && !list_has_name(accepted, option->name))
            bad_input("the project's kernel has no %s=: it runs programs, and your pager makes "
                      "every choice",
                      option->name);
    if (options.events != EVENTS_OFF || options.table == TABLE_ON)
        bad_input("the project's kernel cannot see inside your pager, so it has no events, frame "
                  "table or --html report; use print()");
    options_settle(false);
    options.daemon = options.grow_tlb = false; /* emptying the TLB would hide a missing flush */
    options.readahead = 0;
}

void memory_open(pte_t *first_directory)
{
    kernel_directory = first_directory;
    disk_open();
}

void memory_start(void)
{
    given_frames = reserve_frames(&first_frame_address);
    audit_init();
    pager_init(first_frame_address, given_frames, given_slots);
    results_start();
}

/* Steady time has no ticks while nobody runs, so nothing could end this wait. */
static void idle(void)
{
    if (disk_release())
        return;
    require(!time_is_steady() || !pager_is_at_work() || memory_disk_is_busy() ||
                timers_earliest() != NEVER || console_awaits_input(),
            "deadlock: a process sleeps inside the pager, the disk is idle, and nobody can run");
    usual_idle();
}

void memory_on_run_start(void)
{
    usual_idle = thread_idle;
    thread_idle = idle;
}
