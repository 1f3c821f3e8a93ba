/* Writes lists that have an item for each victim, each frame or each reference. */
#include "mm/observe/answer.h"
#include "mm/observe/json.h"
#include "mm/observe/recency.h"
#include "mm/observe/result.h"
#include "mm/replay/start.h"

static const char *separator;

static frame_t *frames_used; /* by each reference */
static uint32_t *victims, victim_count;
static uint32_t room;

bool answer_is_wanted(void)
{
    return wants_more_than_results() &&
           (is_short_string() || (is_replay() && options.table == TABLE_ON));
}

static void record(const struct step *step)
{
    if (step->kind == STEP_TICK || step->time > room)
        return;
    frames_used[step->time - 1] = step->frame;
    if (step->evicted)
        victims[victim_count++] = (uint32_t)step->victim;
}

void answer_start(void)
{
    static struct step_listener recorder = {record};
    if (!answer_is_wanted() || workload.length > LISTED_REFERENCES)
        return;
    room = workload.length ? (uint32_t)workload.length : LISTED_REFERENCES;
    frames_used = allocate(room, sizeof *frames_used);
    victims = allocate(room, sizeof *victims);
    add_step_listener(&recorder);
    if (options.show) {
        history_start();
        recency_start();
    }
}

static void begin_list(const char *key)
{
    json_raw(",\"%s\":[", key);
    separator = "";
}

static void begin_item(void)
{
    json_raw("%s", separator);
    separator = ",";
}

static void write_page(uint64_t page)
{
    char label[LABEL_SIZE];
    page_number_label(page, label, sizeof label);
    print_json_string(label);
}

static void write_victims(void)
{
    begin_list("victims");
    for (uint32_t i = 0; i < victim_count; i++) {
        begin_item();
        write_page(victims[i]);
    }
    json_raw("]");
}

static void write_memory(void)
{
    begin_list("memory");
    for_each_frame (frame) {
        struct frame_view view = view_frame(frame);
        begin_item();
        json_raw("{\"frame\":%u", problem_frame(frame));
        json_page("page", view.page);
        json_number("r", view.referenced);
        json_number("m", view.modified);
        json_text("state", view.state);
        json_raw("}");
    }
    json_raw("]");
}

static void write_physical(uint32_t reference)
{
    json_raw("%llu", U64(physical_address(reference, frames_used[reference])));
}

static void write_time(uint32_t reference)
{
    json_raw("%llu", U64(workload.costs[reference].ns));
}

static void write_distance(uint32_t reference)
{
    uint32_t distance = stack_distance(reference);
    if (distance == INFINITE_DISTANCE)
        json_raw("null");
    else
        json_raw("%u", distance);
}

static void write_working_set(uint32_t reference)
{
    const uint64_t *pages;
    uint32_t count = working_set(reference, &pages);
    json_raw("[");
    for (uint32_t i = 0; i < count; i++) {
        json_raw("%s", i ? "," : "");
        write_page(pages[i]);
    }
    json_raw("]");
}

static void write_each_reference(const char *key, void (*write)(uint32_t reference))
{
    begin_list(key);
    for (uint32_t reference = 0; reference < counts.refs; reference++) {
        begin_item();
        write(reference);
    }
    json_raw("]");
}

/* These two are worked out from the frame table's steps. */
static void write_recency(void)
{
    bool distances = list_has_name(options.show, "distance");
    bool working_sets = list_has_name(options.show, "working-set");
    if (!distances && !working_sets)
        return;
    if (history.cut_short) {
        json_text("left_out", "distances and working_sets are left out of the JSON, because the "
                              "frame table does not reach the end of the string");
        return;
    }
    recency_measure();
    if (distances)
        write_each_reference("distances", write_distance);
    if (working_sets)
        write_each_reference("working_sets", write_working_set);
}

static void write_lists(void)
{
    write_victims();
    write_memory();
    if (workload.offsets)
        write_each_reference("physical", write_physical);
    if (workload.costs)
        write_each_reference("access_ns", write_time);
    write_recency();
}

void answer_write(void)
{
    if (!answer_is_wanted())
        return;
    json_begin("answer");
    if (counts.refs <= room)
        write_lists();
    else
        json_raw(
            ",\"left_out\":\"victims, memory, physical and the other lists are left out of the "
            "JSON, because the string has more than %u references\"",
            LISTED_REFERENCES);
    json_end();
}
