/* Counts from the events. An eviction or a write-back is that of the process whose page it is. */
#include "mm/replay/tally.h"
#include "mm/observe/events.h"
#include "mm/observe/result.h"
#include "mm/policy/common/registry.h"
#include "mm/replay/processes.h"
#include "mm/replay/start.h"

static struct counts tallies[MAX_PROCESSES];
static bool *has_been_in; /* of each page, under cold=pages */
static bool has_evicted;  /* for this fault */

static void report(unsigned number)
{
    const struct counts *tally = &tallies[number];
    fields_begin("process");
    field_number("pid", trace_processes[number].pid);
    if (processes_are_letters) {
        char name[LABEL_SIZE];
        process_label(trace_processes[number].pid, name, sizeof name);
        field_text("name", name);
    }
    field_number("pages", trace_processes[number].pages);
    if (memory_is_split())
        field_number("frames", trace_processes[number].share);
    field_number("refs", tally->refs);
    fault_fields(tally);
    fields_end();
}

static bool is_cold(uint32_t page)
{
    if (!has_been_in)
        return !has_evicted;
    bool is_first = !has_been_in[page];
    has_been_in[page] = true;
    return is_first;
}

static void hear(const struct event *event)
{
    if (event->kind == EVENT_END)
        for (unsigned rank = 0; workload.has_processes && rank < trace_process_count; rank++)
            report(process_by_rank(rank));

    struct counts *running = &tallies[running_process()];
    switch (event->kind) {
    case EVENT_REFERENCE:
        running->refs++;
        break;
    case EVENT_FAULT:
        running->faults++;
        has_evicted = false;
        break;
    case EVENT_FILL:
        if (is_cold((uint32_t)workload.page_number(event->page))) {
            running->cold_faults++;
            counts.cold_faults++;
        }
        break;
    case EVENT_VICTIM:
        tallies[frame_owner(event->frame)].evictions++;
        has_evicted = true;
        break;
    case EVENT_RELEASE:
        tallies[frame_owner(event->frame)].releases++;
        break;
    case EVENT_WRITE:
        tallies[process_of((uint32_t)workload.page_number(event->page))].writebacks++;
        break;
    default:
        break;
    }
}

void tally_start(void)
{
    static struct listener listener = {hear};
    if (!workload.has_processes && !option_given("cold"))
        return;
    if (options.cold == COLD_PAGES) {
        has_been_in = allocate(workload.most_pages, sizeof *has_been_in);
        for (frame_t frame = 0; frame < starting.count; frame++)
            has_been_in[starting.pages[frame].page] = true;
    }
    bool was_watched = policy_is_watched; /* counting needs no reasons, and they take time */
    add_listener(&listener);
    policy_is_watched = was_watched;
}
