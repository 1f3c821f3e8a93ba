/* Hands each event to the listeners, in the order in which they joined. */
#include "mm/observe/events.h"
#include "mm/replay/processes.h"

struct listener *listeners;
struct workload workload;

void add_listener(struct listener *listener)
{
    struct listener **end = &listeners;
    while (*end)
        end = &(*end)->next;
    *end = listener;
    policy_is_watched = true;
}

const char *page_file_name(uint64_t number)
{
    bool in_file = workload.file_name && number >> PAGE_NUMBER_BITS >= FIRST_FILE_NUMBER;
    return in_file ? workload.file_name(number) : NULL;
}

uint64_t page_in_frame(frame_t frame)
{
    uint64_t page = workload.page_number(frame_page(frame));
    if (is_replay() || page_file_name(page))
        return page;
    return (uint64_t)frame_owner(frame) << PAGE_NUMBER_BITS | page % (1 << PAGE_NUMBER_BITS);
}

uint32_t process_id(unsigned process)
{
    if (workload.view_process)
        return workload.view_process(process).pid;
    return workload.has_processes ? trace_processes[process].pid : 1;
}

void announce_event(struct event *event)
{
    /* The handler cannot tell a file's slots from swap's, nor a hole in it from fresh memory. */
    if (event->kind == EVENT_FILL && page_is_a_files(event->page))
        event->source = SOURCE_FILE;
    for (const struct listener *listener = listeners; listener; listener = listener->next)
        listener->hear(event);
    if (event->kind == EVENT_VICTIM || event->kind == EVENT_RELEASE)
        policy_reason[0] = '\0';
}

void page_number_label(uint64_t number, char *text, size_t size)
{
    struct page_name name = {number};
    if (workload.page_name)
        name = workload.page_name((uint32_t)number);
    page_name_label(name, workload.style, workload.has_processes, text, size);
}

void page_label(page_t page, char *text, size_t size)
{
    page_number_label(workload.page_number(page), text, size);
}
