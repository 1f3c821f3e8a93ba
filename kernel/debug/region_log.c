/* Notes each region that a process faults in, and writes them to the event log at the end, when
 * the processes themselves have gone. docs/events.md gives the format. */
#include "kernel/debug/region_log.h"
#include "kernel/process.h"
#include "lib/string.h"
#include "mm/observe/json.h"
#include "mm/observe/steps.h"
#include "mm/space/regions.h"

#define MAX_NOTES 512

static struct note {
    uint64_t time; /* of the first fault */
    uint32_t pid;
    char program[sizeof current_process->name];
    const char *kind;
    char file[48];      /* if the pages are a file's */
    uint32_t anchor;    /* the end of the region that does not move as it grows */
    page_t first, last; /* of those that faulted */
} * notes;

static unsigned note_count;

const char *region_kind(const struct region *region, uint32_t address)
{
    if (region->stack)
        return "stack";
    if (address < current_process->heap_start)
        return region->writable ? "data" : "code";
    return region->mapped_file ? "data" : "heap";
}

static void note_page(page_t page, uint32_t address)
{
    const struct process *process = current_process;
    const char *kind = page_is_a_files(page) ? "file" : "shared";
    char file[sizeof notes->file] = "";
    uint32_t anchor = 0;
    if (page_file_name(page)) { /* then the address is a place in the file */
        format(file, sizeof file, "%s", page_file_name(page));
    } else {
        const struct region *region = region_at(current_space, address);
        if (!region)
            return;
        kind = region_kind(region, address);
        anchor = region->stack ? region->end : region->start;
    }
    for (unsigned i = note_count; i-- > 0;) {
        struct note *note = &notes[i];
        if (note->anchor == anchor && note->pid == process->pid && !strcmp(note->kind, kind) &&
            !strcmp(note->program, process->name) && !strcmp(note->file, file) &&
            note->first >> PAGE_NUMBER_BITS == page >> PAGE_NUMBER_BITS) {
            note->first = MIN(note->first, page);
            note->last = MAX(note->last, page);
            return;
        }
    }
    if (note_count == MAX_NOTES)
        return;
    struct note *note = &notes[note_count++];
    *note = (struct note){observed_time(), process->pid, "", kind, "", anchor, page, page};
    memcpy(note->program, process->name, sizeof note->program);
    memcpy(note->file, file, sizeof file);
}

static void write_notes(void)
{
    for (const struct note *note = notes; note < notes + note_count; note++) {
        json_begin("region");
        json_number("time", note->time);
        json_number("pid", note->pid);
        json_text("program", note->program);
        json_text("kind", note->kind);
        if (note->file[0])
            json_text("file", note->file);
        json_page("first", note->first);
        json_page("last", note->last);
        json_end();
    }
}

/* A child can use the pages that it shares with its parent for some time before it first faults.
 * Its first trap is noted too, so that a reader knows from then on which pid has its number. */
static void note_first_trap(uint32_t address)
{
    static uint32_t noted_pids[MAX_PROCESSES];
    if (noted_pids[current_space->number] == current_process->pid ||
        region_at(current_space, address)->mapped_file)
        return;
    noted_pids[current_space->number] = current_process->pid;
    note_page(page_of(current_space, address), address);
}

static void hear(const struct event *event)
{
    if (event->kind == EVENT_FAULT)
        note_page(event->page, event->address);
    else if (event->kind == EVENT_TRAP && time_is_references())
        note_first_trap(event->address);
    else if (event->kind == EVENT_END)
        write_notes();
}

void region_log_start(void)
{
    static struct listener listener = {hear};
    if (options.events == EVENTS_OFF || is_replay())
        return;
    notes = allocate(MAX_NOTES, sizeof *notes);
    add_listener(&listener);
}
