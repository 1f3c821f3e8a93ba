/* Finds and reads the files in /proc. Their formats are Linux's, as proc(5) describes them. */
#include "kernel/files/proc.h"
#include "kernel/cpu/user_copy.h"
#include "kernel/memory_manager.h"
#include "lib/string.h"
#include "mm/space/regions.h"

#define NAME_COLUMN 49

_Static_assert(sizeof(struct proc_reader) <= PAGE_SIZE, "a reader takes one kernel page");

void proc_print(struct proc_text *text, const char *pattern, ...)
{
    va_list values;
    va_start(values, pattern);
    text->length +=
        format_list(text->bytes + text->length, sizeof text->bytes - text->length, pattern, values);
    va_end(values);
}

static const char *name_of_region(const struct process *process, const struct region *region)
{
    if (region->mapped_file)
        return region->mapped_file->is_memory ? "dev/zero" : region->mapped_file->name;
    if (region->file)
        return process->name;
    if (region->stack)
        return "[stack]";
    return region->start < process->heap_end && region->end > process->heap_start ? "[heap]" : NULL;
}

bool proc_next_region(const struct process *process, struct proc_text *text, struct region *region)
{
    const struct region *whole = region_from(process->space, MAX(text->cursor, USER_START));
    if (!whole)
        return false;

    /* The program's data and its heap can be one region, but each gets a line of its own. */
    *region = region_tail(whole, MAX(whole->start, text->cursor));
    if (region->start < process->heap_start)
        region->end = MIN(region->end, process->heap_start);
    text->cursor = region->end;

    const struct file *file = region->mapped_file;
    proc_print(text, "%08x-%08x %c%c%c%c %08llx 00:00 %u ", region->start, region->end,
               region->readable ? 'r' : '-', region->writable ? 'w' : '-',
               region->executable ? 'x' : '-', region->shared ? 's' : 'p',
               U64(region->first_page) * PAGE_SIZE, file ? file->space.number : 0);
    const char *name = name_of_region(process, region);
    if (name)
        proc_print(text, "%*s%s%s%s", (int)(NAME_COLUMN - MIN(text->length, NAME_COLUMN)), "",
                   file || region->file ? "/" : "", name,
                   file && !file->linked ? " (deleted)" : "");
    proc_print(text, "\n");
    return true;
}

static void next_in_maps(struct process *process, struct proc_text *text)
{
    proc_next_region(process, text, &(struct region){0});
}

static const struct proc_file maps = {"maps", .is_of_process = true, .next_record = next_in_maps};

/* If the name starts with a process's folder, moves past it and returns that process. */
static const struct process *take_process_folder(const char **name)
{
    for_each_process (process) {
        char folder[16] = "self/";
        if (process != current_process || strncmp(*name, folder, strlen(folder)) != 0)
            format(folder, sizeof folder, "%u/", process->pid);
        if (strncmp(*name, folder, strlen(folder)) == 0) {
            *name += strlen(folder);
            return process;
        }
    }
    return NULL;
}

bool proc_find(const char *name, struct proc_node *found)
{
    if (strncmp(name, "proc/", strlen("proc/")) != 0)
        return false;
    name += strlen("proc/");
    const struct process *process = take_process_folder(&name);
    const struct proc_file *file = strcmp(name, maps.name) == 0 ? &maps : memory_proc_file(name);
    *found = (struct proc_node){file, process ? process->pid : 0};
    return file && file->is_of_process == (process != NULL);
}

/* Each copy may sleep, and the process may end meanwhile. So both loops look it up each time. */

static MAY_SLEEP int32_t read_entries(struct proc_node node, uint32_t position, uint32_t to,
                                      uint32_t size)
{
    uint64_t entry;
    if (position % sizeof entry || size % sizeof entry)
        return -EINVAL;
    uint32_t done = 0, page = position / sizeof entry;
    for (; done < size && page < KERNEL_BASE / PAGE_SIZE; done += sizeof entry, page++) {
        const struct process *process = process_find(node.pid);
        if (!process)
            break;
        entry = node.file->page_entry(process, page * PAGE_SIZE);
        if (!copy_to_user(to + done, &entry, sizeof entry))
            return done ? (int32_t)done : -EFAULT;
    }
    return (int32_t)done;
}

static MAY_SLEEP int32_t read_text(struct proc_node node, uint32_t position, uint32_t to,
                                   uint32_t size)
{
    struct proc_reader *reader = node.reader;
    struct proc_text *text = &reader->text;
    if (position == 0 || position < reader->record_start) /* start again, with fresh figures */
        reader->record_start = text->cursor = text->length = 0;

    uint32_t done = 0;
    while (done < size) {
        uint32_t skipped = position + done - reader->record_start;
        if (skipped < text->length) {
            uint32_t piece = MIN(text->length - skipped, size - done);
            if (!copy_to_user(to + done, text->bytes + skipped, piece))
                return done ? (int32_t)done : -EFAULT;
            done += piece;
            continue;
        }
        struct process *process = process_find(node.pid);
        if (!process)
            return done ? (int32_t)done : -ESRCH;
        reader->record_start += text->length;
        text->length = 0;
        node.file->next_record(process, text);
        if (text->length == 0)
            break;
    }
    return (int32_t)done;
}

MAY_SLEEP int32_t proc_read(struct proc_node node, uint32_t position, uint32_t to, uint32_t size)
{
    return (node.file->page_entry ? read_entries : read_text)(node, position, to, size);
}
