/* The first steps in full, and samples of the whole run. docs/events.md gives the format. */
#include "mm/observe/summary.h"
#include "mm/observe/density.h"
#include "mm/observe/history.h"
#include "mm/observe/json.h"
#include "mm/observe/levels.h"
#include "mm/observe/sampler.h"

#define MAX_TOUCHES 4096

struct touch {
    uint64_t time, page;
};

static struct sampler hits, faults;
static bool has_density;

static void sample(const struct step *step)
{
    if (step->kind == STEP_TICK)
        return;
    struct touch *touch = sampler_offer(step->kind == STEP_FAULT ? &faults : &hits);
    if (touch)
        *touch = (struct touch){step->time, step->page};
    if (has_density)
        density_add(step);
}

void summary_start(void)
{
    static struct step_listener listener = {sample};
    history_start();
    levels_start();
    sampler_init(&hits, MAX_TOUCHES, sizeof(struct touch));
    sampler_init(&faults, MAX_TOUCHES, sizeof(struct touch));
    has_density = workload.length == 0 || workload.length > MAX_TOUCHES;
    if (has_density)
        density_start();
    add_step_listener(&listener);
}

static void write_change(const struct frame_view *view)
{
    json_raw("[%u", view->frame);
    if (view->in_use) {
        char label[LABEL_SIZE];
        page_number_label(view->page, label, sizeof label);
        json_raw(",\"%s\",%d,%d,", label, view->referenced, view->modified);
        print_json_string(view->state);
    }
    json_raw("]");
}

static void write_access(const struct step *step)
{
    json_page("page", step->page);
    if (step->frame != NO_FRAME)
        json_number("frame", step->frame);
    if (loads_nothing(step))
        json_text("load", step->failed ? "failed" : "unneeded");
    json_flag("write", step->write);
    if (!is_replay())
        json_number("pid", step->pid);
    if (step->kind == STEP_FAULT)
        json_line(step->line);
    if (!step->evicted)
        return;
    json_page("victim", step->victim);
    json_flag("modified", step->victim_modified);
    json_number("eviction", step->eviction);
    if (step->victim_frame != step->frame)
        json_number("victim_frame", step->victim_frame);
    if (step->share_was_full)
        json_flag("share_full", true);
}

static void write_memory(const struct past_step *past)
{
    if (past->hand != NO_FRAME)
        json_number("hand", past->hand);
    json_raw(",\"changes\":[");
    for (uint32_t i = 0; i < past->change_count; i++) {
        json_raw("%s", i ? "," : "");
        write_change(&past->changes[i]);
    }
    json_raw("]");
}

static void write_step(const struct past_step *past)
{
    static const char *const kinds[] = {"hit", "fault", "tick"};
    const struct step *step = &past->step;
    json_begin("step");
    json_number("time", step->time);
    json_text("kind", kinds[step->kind]);
    if (step->kind != STEP_TICK)
        write_access(step);
    if (step->writebacks)
        json_number("writebacks", step->writebacks);
    if (step->reason[0])
        json_text("reason", step->reason);
    write_memory(past);
    json_end();
}

static void write_touches(const char *kind, const struct sampler *sampler)
{
    json_begin(kind);
    json_number("total", sampler->offered);
    json_raw(",\"points\":[");
    for (uint32_t i = 0; i < sampler->count; i++) {
        const struct touch *touch = sampler_item(sampler, i);
        char label[LABEL_SIZE];
        page_number_label(touch->page, label, sizeof label);
        json_raw("%s[%llu,\"%s\"]", i ? "," : "", U64(touch->time), label);
    }
    json_raw("]");
    json_end();
}

void summary_write(void)
{
    uint64_t end = observed_time();
    if (history.start.change_count) {
        json_begin("preload");
        write_memory(&history.start);
        json_end();
    }
    for (uint32_t i = 0; i < history.logged; i++)
        write_step(&history.steps[i]);
    write_touches("hits", &hits);
    write_touches("faults", &faults);
    if (hits.offered > MAX_TOUCHES || faults.offered > MAX_TOUCHES)
        density_write();
    levels_write();
    json_begin("end");
    json_number("time", end);
    json_flag("all_steps", all_steps_are_logged());
    json_end();
}
