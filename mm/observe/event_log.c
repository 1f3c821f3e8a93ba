/* Writes the event log: its first line, each event under events=all, and the summary at the end.
 * docs/events.md gives the format. */
#include "mm/observe/event_log.h"
#include "mm/observe/json.h"
#include "mm/observe/steps.h"
#include "mm/observe/summary.h"
#include "mm/policy/common/registry.h"
#include "mm/replay/start.h"

#define LOG_VERSION 1

static void write_option(const struct option *option)
{
    if (option->number == &options.tick && !time_is_references())
        json_number("hz", options.hz); /* the timer gives the ticks */
    else if (option->number == &options.tick && options.marked_ticks)
        json_text(option->name, "marked");
    else if (option->flag)
        json_flag(option->name, *option->flag);
    else if (option->number && !option->choices)
        json_number(option->name, *option->number);
    else if (option->number == &options.ties)
        json_text(option->name, (const char *[]){"load", "lru", "newest"}[options.ties]);
}

static void write_frame_names(void)
{
    json_raw(",\"frame_names\":[");
    for (frame_t frame = 0; frame < frame_count; frame++) {
        char label[LABEL_SIZE];
        frame_label(frame, label, sizeof label);
        json_raw("%s\"%s\"", frame ? "," : "", label);
    }
    json_raw("]");
}

static void write_start(void)
{
    json_begin("start");
    json_number("version", LOG_VERSION);
    json_text("detail", options.events == EVENTS_ALL ? "all" : "summary");
    json_text("policy", policy->name);
    json_text("summary", policy->summary ? policy->summary : "");
    json_number("frames", frame_count);
    if (options.frame_numbers)
        write_frame_names();
    json_text("workload", is_replay() ? "replay" : "program");
    json_text("unit", time_is_references() ? "references" : "ms");
    json_raw(",\"options\":{\"loadref\":%u", options.loadref);
    for (const struct option *option = all_options; option; option = option->next)
        if (policy_reads(policy, option->name) && option->number != &options.loadref)
            write_option(option);
    json_raw("}");
    json_end();
}

static void begin(const char *kind)
{
    json_begin(kind);
    json_number("time", observed_time());
}

static void begin_with_page(const char *kind, const struct event *event)
{
    begin(kind);
    json_page("page", workload.page_number(event->page));
    if (page_is_a_files(event->page))
        json_text("file", page_file_name(event->page));
    if (!is_replay() && !page_file_name(event->page))
        json_number("pid", process_id(event->page >> PAGE_NUMBER_BITS));
    if (event->kind != EVENT_FAULT)
        json_number("frame", event->frame);
}

/* The other kinds are only for listeners inside the kernel or the simulator. */
static const char *const names[EVENT_END] = {
    [EVENT_TRAP] = "trap",           [EVENT_FAULT] = "fault",     [EVENT_VICTIM] = "victim",
    [EVENT_WRITE] = "write",         [EVENT_FILL] = "fill",       [EVENT_MAP] = "map",
    [EVENT_FLUSH] = "flush",         [EVENT_RESTART] = "restart", [EVENT_TICK] = "tick",
    [EVENT_REFERENCE] = "reference", [EVENT_RELEASE] = "release",
};

static void write_event(const struct event *event)
{
    enum event_kind kind = event->kind;
    bool has_address = kind == EVENT_TRAP || kind == EVENT_FLUSH || kind == EVENT_RESTART;
    if (has_address || kind == EVENT_TICK)
        begin(names[kind]);
    else
        begin_with_page(names[kind], event);

    if (has_address)
        json_raw(",\"address\":\"0x%08x\"", event->address);
    if (kind == EVENT_TRAP || kind == EVENT_FAULT || kind == EVENT_REFERENCE)
        json_flag("write", event->write);
    if (kind == EVENT_FAULT)
        json_line(running_line());
    if (kind == EVENT_FILL)
        json_source(event->source);
    if (kind == EVENT_VICTIM || kind == EVENT_RELEASE) {
        json_flag("modified", event->write);
        json_text("reason", policy_reason);
    }
    json_end();
}

static void hear(const struct event *event)
{
    if (event->kind == EVENT_START)
        write_start();
    else if (event->kind == EVENT_END)
        summary_write();
    else if (options.events == EVENTS_ALL && names[event->kind])
        write_event(event);
}

void event_log_start(void)
{
    static struct listener listener = {hear};
    summary_start();
    add_listener(&listener);
}
