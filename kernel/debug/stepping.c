/* Follows one fault at a time, from the one that stop= names, and calls a function at each of its
 * stages for a debugger to break on. */
#include "kernel/debug/stepping.h"
#include "kernel/debug/moments.h"
#include "kernel/debug/stage_note.h"
#include "mm/exact/visible.h"
#include "mm/file/file.h"
#include "mm/observe/result.h"
#include "mm/reverse_map.h"

/* The trap frame is passed in EAX, so that a Bochs command can refer to it. Each function has a
 * different body, or the compiler would merge the seven functions into one. */
#define BREAK_HERE            __attribute__((noinline, used, regparm(1)))
#define KEEP(name, parameter) __asm__ volatile("nop # " name : : "a"(parameter) : "memory")

/* clang-format off */
BREAK_HERE void stage_trap_entry(const struct trap_frame *trap)      { KEEP("trap", trap); }
BREAK_HERE void stage_victim_chosen(const struct trap_frame *trap)   { KEEP("victim", trap); }
BREAK_HERE void stage_written_to_swap(const struct trap_frame *trap) { KEEP("written", trap); }
BREAK_HERE void stage_page_read(const struct trap_frame *trap)       { KEEP("read", trap); }
BREAK_HERE void stage_pte_updated(const struct trap_frame *trap)     { KEEP("pte", trap); }
BREAK_HERE void stage_tlb_flushed(const struct trap_frame *trap)     { KEEP("flush", trap); }
BREAK_HERE void stage_restart(const struct trap_frame *trap)         { KEEP("restart", trap); }
/* clang-format on */

static __typeof__(stage_restart) *const breakpoints[] = {
    [STAGE_TRAP_ENTRY] = stage_trap_entry,
    [STAGE_VICTIM_CHOSEN] = stage_victim_chosen,
    [STAGE_WRITTEN_TO_SWAP] = stage_written_to_swap,
    [STAGE_PAGE_READ] = stage_page_read,
    [STAGE_PTE_UPDATED] = stage_pte_updated,
    [STAGE_TLB_FLUSHED] = stage_tlb_flushed,
    [STAGE_RESTART] = stage_restart,
};

/* The fault that each process is in. Others run, and fault, while one waits for the disk. */
static struct open_fault {
    uint32_t pid; /* 0 once the fault is over */
    struct fault_story story;
} open_faults[MAX_PROCESSES];

static struct open_fault *followed;
static bool stop_reached;

static void stop_at(enum stage stage, const struct event *event)
{
    if (options.debugger == DEBUGGER_PAGE)
        moment_at_stage(stage, &followed->story, event);
    else
        tell_stage(stage, &followed->story, event);
    breakpoints[stage](followed->story.trap);
}

/* A fault that fails does not announce a restart. Its process may have ended instead. */
static bool is_open(const struct open_fault *fault)
{
    const struct process *process = &processes[fault - open_faults];
    return process->state == PROCESS_ALIVE && process->pid == fault->pid;
}

static void follow(struct open_fault *fault, const struct event *event)
{
    stop_reached = true;
    followed = fault;
    stop_at(STAGE_TRAP_ENTRY, event);
}

/* A trap needs no frame if it only observes a reference, or if the page is still in memory. */
static bool will_need_frame(const struct event *event)
{
    const struct region *region = region_at(current_space, event->address);
    pte_t pte = pte_of(current_process, event->address);
    const struct frame *frame = pte_frame(pte);
    if (region->mapped_file && pte_is_empty(pte))
        return !pte_frame(files_pte(event->address));
    if (!frame || frame->state != FRAME_IN_USE || !event->write)
        return !frame;
    if (is_exact_run() && !(pte & PTE_PRESENT))
        return false; /* the page first becomes readable, and then the write traps again */
    return frame->file ? !region->shared : frame_is_shared(frame);
}

static bool stop_names(const struct fault_story *story)
{
    switch (options.stop) {
    case STOP_FIRST:
        return from_user(story->trap); /* in earlier traps, the kernel copies the arguments */
    case STOP_NUMBER:
        return story->number >= options.stop_value;
    case STOP_ADDRESS:
        return page_down(story->address) == page_down(options.stop_value);
    default:
        return false;
    }
}

static void hear_trap(struct open_fault *fault, const struct event *event)
{
    fault->pid = 0;
    if (followed && !is_open(followed))
        followed = NULL;
    if (!will_need_frame(event))
        return;
    *fault = (struct open_fault){current_process->pid,
                                 {counts.faults + 1, event->trap, event->address, running_line()}};
    if (!followed && (stop_reached || stop_names(&fault->story)))
        follow(fault, event);
}

/* At the trap, we cannot know yet that a fault will evict a dirty page. So stop=dirty and
 * stop=eviction make their first stop here, while the victim is still mapped. */
static void hear_victim(struct open_fault *fault, const struct event *event)
{
    if (!stop_reached &&
        (options.stop == STOP_EVICTION || (options.stop == STOP_DIRTY && event->write))) {
        fault->story.told_late = true;
        follow(fault, event);
    }
    if (fault != followed)
        return;
    const struct frame *victim = &frames[event->frame];
    fault->story.victim_owner = victim->file ? current_process : &processes[victim->owner->number];
    fault->story.victim_page = event->page;
    fault->story.victim_address = event->address;
    fault->story.victim_dirty = event->write;
    stop_at(STAGE_VICTIM_CHOSEN, event);
}

static void hear_followed(const struct fault_story *story, const struct event *event)
{
    if (event->kind == EVENT_EVICTED && story->victim_dirty && (victims_pte(story) & PTE_SWAPPED))
        stop_at(STAGE_WRITTEN_TO_SWAP, event);
    else if (event->kind == EVENT_FILL)
        stop_at(STAGE_PAGE_READ, event);
    else if (event->kind == EVENT_MAP)
        stop_at(STAGE_PTE_UPDATED, event);
    else if (event->kind == EVENT_FLUSH)
        stop_at(STAGE_TLB_FLUSHED, event);
    else if (event->kind == EVENT_RESTART)
        stop_at(STAGE_RESTART, event);
}

static void hear(const struct event *event)
{
    if (event->kind == EVENT_END && !stop_reached)
        print("trap14: stop=%s matched none of the run's %llu faults\n", options.stop_text,
              U64(counts.faults));
    if (!current_process || current_thread != &current_process->thread)
        return; /* the daemon's work is part of no fault */

    struct open_fault *fault = &open_faults[current_space->number];
    if (event->kind == EVENT_TRAP)
        hear_trap(fault, event);
    else if (is_open(fault) && event->kind == EVENT_VICTIM)
        hear_victim(fault, event);
    else if (is_open(fault) && fault == followed)
        hear_followed(&fault->story, event);
    if (event->kind == EVENT_RESTART)
        fault->pid = 0;
}

void stepping_start(void)
{
    static struct listener listener = {hear};
    if (options.stop)
        add_listener(&listener);
    if (options.debugger == DEBUGGER_PAGE)
        moments_start();
}
