/* Keeps a tally for each pair of a line and an object that has had a fault. So the profile's size
 * depends on the program's source, and not on the number of faults. */
#include "kernel/profile/profile.h"
#include "kernel/console.h"
#include "kernel/files/modules.h"
#include "kernel/process.h"
#include "kernel/profile/allocations.h"
#include "kernel/profile/objects.h"
#include "kernel/profile/pages.h"
#include "kernel/profile/peek.h"
#include "kernel/profile/pool.h"
#include "kernel/profile/unwind.h"
#include "kernel/workload.h"
#include "mm/kernel_memory.h"
#include "mm/observe/json.h"

#define MIB (1u << 20)

struct tally {
    struct object object;
    uint64_t first_touches, refaults, copies, writebacks;

    /* Where its faults were, so that a chart can name the pages */
    const struct debug_program *program;
    uint32_t first_page, last_page;

    struct tally *next; /* of the same line */
};

static struct tally **tallies;             /* a list for each line */
static struct tally **loaders;             /* for each frame, the tally that brought its page in */
static struct tally unknown = {{"other"}}; /* for what the pool has no room to tell apart */

/* The access for which each process last trapped. */
static struct access {
    uint32_t address;
    bool write;
    struct tally *tally; /* NULL until it is needed */
} accesses[MAX_PROCESSES];

static struct tally *find_tally(page_t page)
{
    const struct access *access = &accesses[current_space->number];
    const struct debug_program *program = running_program();
    struct object object = object_at(program, access->address, page, access->write);
    struct tally **link = &tallies[responsible_line(program)];
    for (; *link; link = &(*link)->next) {
        const struct object *known = &(*link)->object;
        if (known->kind == object.kind && known->name == object.name && known->line == object.line)
            return *link;
    }
    *link = pool_allocate(sizeof **link);
    if (!*link)
        return &unknown;
    **link = (struct tally){object, .program = program, .first_page = UINT32_MAX};
    return *link;
}

static uint64_t faults_of(const struct tally *tally)
{
    return tally->first_touches + tally->refaults + tally->copies;
}

static void count_fault(page_t page)
{
    struct access *access = &accesses[current_space->number];
    struct tally *tally = access->tally = find_tally(page);
    tally->first_page = MIN(tally->first_page, access->address / PAGE_SIZE);
    tally->last_page = MAX(tally->last_page, access->address / PAGE_SIZE);

    const pte_t *pte = find_pte(current_space->directory, access->address);
    pte_t entry = pte && !page_file_name(page) ? *pte : 0;
    if (pte_frame(entry))
        tally->copies++;
    else if ((entry & PTE_SWAPPED) || was_loaded(page))
        tally->refaults++;
    else
        tally->first_touches++;
}

/* A page that was read ahead, or kept on standby, is mapped without a fault. */
static void note_loader(const struct event *event)
{
    struct access *access = &accesses[current_space->number];
    loaders[event->frame] = access->tally ? access->tally : find_tally(event->page);
    note_loaded(event->page);
}

/* What brk adds is divided among many blocks later. What exec maps is no line's work. */
static void note_mapping(const struct event *event)
{
    const struct process *process = current_process;
    bool is_block =
        process->trap->number == TRAP_SYSTEM_CALL && event->address != page_up(process->heap_end);
    set_allocating_line(event->space, event->address, event->end,
                        is_block ? responsible_line(running_program()) : NO_LINE);
}

static void hear(const struct event *event)
{
    switch (event->kind) {
    case EVENT_TRAP:
        accesses[current_space->number] = (struct access){event->address, event->write};
        break;
    case EVENT_FAULT:
        count_fault(event->page);
        break;
    case EVENT_FILL:
    case EVENT_MAP:
        note_loader(event);
        break;
    case EVENT_VICTIM:
    case EVENT_RELEASE:
        peek_note_eviction(&frames[event->frame]);
        break;
    case EVENT_CLEANING:
        (loaders[event->frame] ? loaders[event->frame] : &unknown)->writebacks++;
        break;
    case EVENT_NEW_REGION:
        note_mapping(event);
        break;
    case EVENT_DISCARD:
        forget_loads(event->space, event->address, event->end);
        peek_note_discard(event->space, event->address, event->end);
        break;
    case EVENT_FORK:
        copy_page_notes(current_space, event->space);
        peek_note_fork(current_space, event->space);
        break;
    default:
        break;
    }
}

static struct source_line source_line(line_t line)
{
    return (struct source_line){debug_text(debug_line(line)->file), debug_line(line)->number};
}

static struct source_line line_of_running_process(void)
{
    return source_line(responsible_line(running_program()));
}

void profile_reserve_memory(void)
{
    if (!options.profile)
        return;
    const struct cpio_entry *file = workload_file("profile", options.profile);
    debug_info_open(file);
    pool_init(options.profile_memory);
    /* The pool and the file fill the MiB that the host added. Programs must not see those. */
    ram_size -= (options.profile_memory + file->size + MIB - 1) / MIB * MIB;
}

void profile_start(void)
{
    static struct listener listener = {hear};
    if (!options.profile)
        return;
    tallies = pool_allocate(debug_line_count() * sizeof(struct tally *));
    loaders = pool_allocate(frame_count * sizeof(struct tally *));
    if (pool_ran_out())
        bad_input("profile-memory=%u is too little for this run", options.profile_memory);
    allocations_start();
    workload.running_line = line_of_running_process;
    add_listener(&listener);
}

static void write_tally(line_t line, const struct tally *tally)
{
    if (faults_of(tally) + tally->writebacks == 0)
        return;
    json_begin("tally");
    json_line(source_line(line));
    json_text("function", debug_text(debug_line(line)->function));
    json_text("kind", tally->object.kind);
    if (tally->object.name)
        json_text("name", tally->object.name);
    if (tally->object.line != NO_LINE) {
        json_text("block_file", source_line(tally->object.line).file);
        json_number("block_line", source_line(tally->object.line).number);
    }
    json_number("faults", faults_of(tally));
    json_number("first_touches", tally->first_touches);
    json_number("refaults", tally->refaults);
    json_number("copies", tally->copies);
    json_number("writebacks", tally->writebacks);
    if (tally->program && faults_of(tally) > 0) {
        json_text("program", base_name(debug_text(tally->program->name)));
        json_raw(",\"pages\":[%u,%u]", tally->first_page, tally->last_page);
    }
    json_end();
}

void profile_report(void)
{
    if (!options.profile)
        return;
    for (line_t line = 0; line < debug_line_count(); line++)
        for (const struct tally *tally = tallies[line]; tally; tally = tally->next)
            write_tally(line, tally);
    write_tally(NO_LINE, &unknown);
    if (pool_ran_out())
        print(NOTICE "the profile has run out of memory, so it may name some objects wrongly and "
                     "count too many first touches; raise --memory\n");
}
