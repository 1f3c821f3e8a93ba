/* Takes a sample of the steps. Pages also leave at munmap and at exit, and the next step may come
 * much later, so the first of those drops are kept too. */
#include "mm/observe/levels.h"
#include "mm/observe/json.h"
#include "mm/observe/result.h"
#include "mm/observe/sampler.h"
#include "mm/observe/steps.h"

#define MAX_SAMPLES  1024
#define MAX_DROPS    128
#define CHARTED_PIDS 8

struct level {
    uint64_t steps, time, faults;
    uint32_t resident;
    uint32_t own[CHARTED_PIDS]; /* the private pages of pid 1, 2 and so on */
    uint32_t shared;            /* the pages of files and of shared memory */
};

static struct sampler samples;
static struct level latest, drops[MAX_DROPS];
static unsigned drop_count;
static bool has_shared_pages;

static void keep_latest(struct level *level)
{
    *level = latest;
    if (!workload.view_process)
        return;
    level->shared = level->resident;
    for (unsigned process = 0; process < MAX_PROCESSES; process++) {
        struct process_view view = workload.view_process(process);
        level->shared -= view.resident;
        if (view.pid >= 1 && view.pid <= CHARTED_PIDS)
            level->own[view.pid - 1] = view.resident;
    }
    has_shared_pages |= level->shared > 0;
}

static void hear_step(const struct step *step)
{
    latest = (struct level){latest.steps + 1, step->time,
                            latest.faults + (step->kind == STEP_FAULT), counts.resident};
    struct level *sample = sampler_offer(&samples);
    if (sample)
        keep_latest(sample);
}

/* All the pages that leave between two steps make one drop. */
static void hear_event(const struct event *event)
{
    if (event->kind != EVENT_FREED || is_replay())
        return;
    latest.time = observed_time();
    latest.resident = counts.resident;
    if (drop_count > 0 && drops[drop_count - 1].steps == latest.steps)
        drop_count--;
    if (drop_count < MAX_DROPS)
        keep_latest(&drops[drop_count++]);
}

void levels_start(void)
{
    static struct step_listener of_steps = {hear_step};
    static struct listener of_events = {hear_event};
    sampler_init(&samples, MAX_SAMPLES, sizeof(struct level));
    add_step_listener(&of_steps);
    add_listener(&of_events);
}

/* Goes through the samples and the drops together, in the order in which they were taken. */
static void write_list(const char *key, void (*write)(const struct level *level))
{
    json_raw(",\"%s\":[", key);
    for (uint32_t sample = 0, drop = 0; sample < samples.count || drop < drop_count;) {
        const struct level *next = sample < samples.count ? sampler_item(&samples, sample) : NULL;
        json_raw("%s", sample + drop ? "," : "");
        if (next && (drop == drop_count || next->steps <= drops[drop].steps))
            write(sampler_item(&samples, sample++));
        else
            write(&drops[drop++]);
    }
}

static void write_point(const struct level *level)
{
    bool has_parts = level != &latest && (highest_pid > 1 || has_shared_pages);
    json_raw("[%llu,%llu,%u", U64(level->time), U64(level->faults), level->resident);
    for (unsigned i = 0; has_parts && i < MIN(highest_pid, CHARTED_PIDS); i++)
        json_raw(",%u", level->own[i]);
    json_raw("]");
}

static void write_shared(const struct level *level)
{
    json_raw("%u", level->shared);
}

void levels_write(void)
{
    json_begin("levels");
    write_list("points", write_point);
    json_raw("%s", samples.count + drop_count ? "," : "");
    write_point(&latest);
    json_raw("]");
    if (has_shared_pages) {
        write_list("shared", write_shared);
        json_raw("]");
    }
    json_end();
}
