/* Start-up and the idle loop, for kernel/memory_manager.h. */
#include "kernel/console.h"
#include "kernel/time/timers.h"
#include "labs/11-project/given/given.h"
#include "mm/kernel_memory.h"

uint32_t given_frames, first_frame_address;

static void (*usual_idle)(void);

void memory_check_options(void)
{
    static const char *const absent[] = {
        "policy",     "refs",     "trace",       "rbits",     "exact",        "record",
        "future",     "narrate",  "show",        "stop",      "screen",       "daemon",
        "readahead",  "cluster",  "reads-first", "skip-zero", "load-control", "load-window",
        "load-turn",  "prepage",  "replacement", "tau",       "bits",         "depth",
        "ties",       "pending",  "tick",        "loadref",   "tlb",          "tlb-ways",
        "tlb-policy", "tlb-flush"};
    for (size_t i = 0; i < COUNT_OF(absent); i++)
        if (option_given(absent[i]))
            bad_input("the project's kernel has no %s=: it runs programs, and your pager makes "
                      "every choice",
                      absent[i]);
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
