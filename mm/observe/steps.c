/* Gathers events into steps. Each process has its own open step, as their faults can overlap. */
#include "mm/observe/steps.h"
#include "lib/string.h"
#include "mm/observe/result.h"
#include "mm/policy/common/share.h"
#include "mm/replay/start.h"

uint32_t highest_pid;

static struct step_listener *step_listeners;
static struct step open_steps[MAX_PROCESSES];
static uint64_t references_done;

uint64_t observed_time(void)
{
    if (!time_is_references())
        return workload.elapsed_ms ? workload.elapsed_ms() : 0;
    return references_done + (open_steps[running_process()].kind == STEP_FAULT);
}

uint64_t physical_address(uint32_t reference, frame_t frame)
{
    return (uint64_t)problem_frame(frame) * workload.page_size + workload.offsets[reference];
}

void copy_reason(char *text, size_t size)
{
    size_t length = format(text, size, "%s", options.frame_numbers ? "" : policy_reason);
    for (const char *at = policy_reason; options.frame_numbers && *at;) {
        char piece[LABEL_SIZE] = {*at++};
        if (is_digit(piece[0]) && at - policy_reason > 6 && memcmp(at - 7, "frame ", 6) == 0) {
            frame_t frame = (frame_t)(piece[0] - '0');
            while (is_digit(*at))
                frame = frame * 10 + (frame_t)(*at++ - '0');
            frame_label(frame, piece, sizeof piece);
        }
        length += format(text + length, size - length, "%s", piece);
    }
}

static void close_step(struct step *step)
{
    /* A victim whose frame did not go to this page, such as the daemon's, was only released.
     * But a process whose share is full must have a victim, even if a lower frame is free. */
    if (step->evicted && !share_is_full &&
        (step->kind != STEP_FAULT || step->victim_frame != step->frame || loads_nothing(step))) {
        step->evicted = false;
        step->releases++;
    }
    step->process = running_process();
    step->pid = process_id(step->process);
    if (!is_replay())
        highest_pid = MAX(highest_pid, MAX(step->pid, options.run.count));
    step->time = time_is_references() ? references_done : observed_time();
    for (struct step_listener *listener = step_listeners; listener; listener = listener->next)
        listener->hear(step);
    step->kind = STEP_HIT;
    step->evicted = false;
    step->releases = step->writebacks = 0;
    step->reason[0] = '\0';
}

static void close_access(struct step *step, const struct event *event)
{
    step->page = workload.page_number(event->page);
    step->frame = event->frame;
    close_step(step);
}

/* A tick can come while the process waits for the disk, and must leave its fault open. */
static void close_tick(struct step *step)
{
    static struct step between;
    if (step->kind == STEP_FAULT)
        step = &between;
    step->kind = STEP_TICK;
    close_step(step);
}

static void open_fault(struct step *step, const struct event *event)
{
    /* No access followed the last one: it was the kernel's own, or its trap has faulted again. */
    if (step->kind == STEP_FAULT && (step->filled || loads_nothing(step)))
        close_step(step);
    step->kind = STEP_FAULT;
    step->page = workload.page_number(event->page);
    step->write = event->write;
    step->frame = NO_FRAME;
    step->filled = step->failed = false;
    step->line = running_line();
}

/* A fault that has mapped no page has had no other event to close its step. */
static void note_return(struct step *step, const struct event *event)
{
    if (loads_nothing(step)) {
        step->frame = event->frame;
        step->failed = event->frame == NO_FRAME;
        close_step(step);
    } else if (step->kind == STEP_FAULT && !time_is_references()) {
        close_step(step);
    }
}

static void note_release(struct step *step)
{
    step->releases++;
    if (!step->evicted)
        copy_reason(step->reason, sizeof step->reason);
}

static void note_victim(struct step *step, const struct event *event)
{
    step->releases += step->evicted;
    step->evicted = true;
    step->victim_frame = event->frame;
    step->victim = page_in_frame(event->frame);
    step->victim_pid = process_id(frame_owner(event->frame));
    step->eviction = counts.evictions + 1;
    step->share_was_full = share_is_full && share_is_full();
    step->victim_modified = event->write;
    copy_reason(step->reason, sizeof step->reason);
}

/* A write ends in the disk's interrupt, when any process may be running. */
static struct step *step_that_evicted(frame_t frame)
{
    struct step *running = &open_steps[running_process()];
    for (unsigned process = 0; process < MAX_PROCESSES && !is_replay(); process++)
        if (open_steps[process].evicted && open_steps[process].victim_frame == frame)
            return &open_steps[process];
    return running;
}

static void hear(const struct event *event)
{
    if (event->kind == EVENT_START || event->kind == EVENT_END)
        return;
    struct step *step = &open_steps[running_process()];
    switch (event->kind) {
    case EVENT_FAULT:
        open_fault(step, event);
        break;
    case EVENT_VICTIM:
        note_victim(step, event);
        break;
    case EVENT_RELEASE:
        note_release(step);
        break;
    case EVENT_WRITE:
        step_that_evicted(event->frame)->writebacks++;
        break;
    case EVENT_FILL:
        step->source = event->source;
        step->frame = event->frame;
        step->filled = true;
        break;
    case EVENT_MAP:
        step->frame = event->frame;
        step->filled = true; /* an answer to a lab need not have announced it */
        if (!time_is_references() && step->kind == STEP_FAULT)
            close_access(step, event);
        break;
    case EVENT_RETURN:
        note_return(step, event);
        break;
    case EVENT_REFERENCE:
        references_done++;
        step->write = event->write;
        close_access(step, event);
        break;
    case EVENT_TICK:
        close_tick(step);
        break;
    default:
        break;
    }
}

void add_step_listener(struct step_listener *listener)
{
    static struct listener gatherer = {hear};
    if (!step_listeners)
        add_listener(&gatherer);
    struct step_listener **end = &step_listeners;
    while (*end)
        end = &(*end)->next;
    *end = listener;
}
