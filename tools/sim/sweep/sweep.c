/* A run is a point of a curve if it can be. Any other is a replay in a process of its own, since a
 * policy's state is static and cannot start again. */
#include "tools/sim/sweep/sweep.h"
#include "lib/string.h"
#include "mm/observe/answer.h"
#include "mm/observe/json.h"
#include "mm/observe/result.h"
#include "mm/policy/common/registry.h"
#include "tools/sim/future.h"
#include "tools/sim/host.h"
#include "tools/sim/replay.h"
#include "tools/sim/sweep/child.h"
#include "tools/sim/sweep/curve.h"
#include "tools/sim/trace.h"

#include <stdio.h>

#define MAX_BATCH 32768

struct job {
    char policy[32];
    unsigned frames;
    char words[64]; /* its other options */
    struct stack_algorithm *on_curve;
    struct child child; /* if it is on none */
};

static struct stack_algorithm {
    const char *name;
    find_depths_t *find_depths;
    struct curve_point *curve; /* measured when it is first wanted */
} stack_algorithms[] = {{"lru", find_lru_depths}, {"opt", find_opt_depths}};

static const reference_t *references;
static uint32_t reference_count;
static bool has_curves;

/* The curves know plain references to a memory that starts empty. So any option but these, which
 * only say how to read the trace or concern other policies, calls for real runs. */
static bool curves_are_exact(void)
{
    static const char *const harmless[] = {
        "refs",     "trace",   "pagesize", "format",       "tick",    "table",        "exact",
        "loadref",  "tau",     "bits",     "depth",        "pending", "seed",         "ties",
        "compared", "chances", "skip",     "write-column", "repeat",  "address-bits",
    };
    size_t given = 0;
    for (const struct option *option = all_options; option; option = option->next)
        given += option->given;
    for (size_t i = 0; i < COUNT_OF(harmless); i++)
        given -= option_given(harmless[i]);
    for (uint32_t i = 0; trace_has_marks() && i < reference_count; i++)
        if (!reference_is_access(references[i]))
            return false;
    return given == 0 && options.ties != TIES_NEWEST && !options.marked_ticks &&
           !trace_has_processes();
}

static bool read_job(struct job *job)
{
    char line[96];
    if (!fgets(line, sizeof line, stdin) || line[0] == '\n')
        return false;
    /* NOLINTNEXTLINE(cert-err34-c): only our own command writes these lines */
    int fields = sscanf(line, "%31s %u%*[ ]%63[^\n]", job->policy, &job->frames, job->words);
    if (fields < 2)
        bad_input("a run is given as POLICY FRAMES [tau=N] [tlb=N]");
    if (fields == 2)
        job->words[0] = '\0';
    job->on_curve = NULL;
    bool needs_real_run = answer_is_wanted() || job->words[0]; /* for victims, or TLB misses */
    for (size_t i = 0; has_curves && !needs_real_run && i < COUNT_OF(stack_algorithms); i++)
        if (same_name(job->policy, stack_algorithms[i].name) && job->frames >= 1 &&
            job->frames <= MAX_FRAMES)
            job->on_curve = &stack_algorithms[i];
    return true;
}

static void simulate(void *argument)
{
    struct job *job = argument;
    options.policy = job->policy;
    char line[96], *rest = line;
    format(line, sizeof line, "frames=%u %s", job->frames, job->words);
    for (char *word; (word = next_word(&rest, '"'));)
        option_parse(word, FOR_SIMULATOR);
    policy_select();
    replay();
    host_finish();
}

static void report_point(struct job *job)
{
    struct stack_algorithm *algorithm = job->on_curve;
    uint32_t pages = trace_page_count(), filled = MIN(job->frames, pages);
    if (!algorithm->curve)
        algorithm->curve =
            measure_curve(algorithm->find_depths, references, reference_count, pages);
    struct curve_point point = algorithm->curve[filled];

    for (policy = all_policies; policy && !same_name(policy->name, algorithm->name);)
        policy = policy->next;
    if (!policy)
        bad_input("this simulator was built without %s", algorithm->name);
    frame_count = job->frames;
    counts = (struct counts){
        .refs = reference_count,
        .faults = point.faults,
        .evictions = point.faults - filled,
        .examined = point.faults - filled, /* both have their victim at hand */
        .writebacks = point.writebacks,
        .ticks = reference_count / options.tick,
        .resident_sum = point.resident_sum,
        .resident_samples = reference_count,
    };
    result_begin();
    field_number("exit", 0);
    fields_end();
    counts = (struct counts){0}; /* the children start from them */
}

/* The whole batch is read first, so that whoever writes it need not read meanwhile. */
static void run_batch(struct job *jobs, unsigned most_at_once)
{
    size_t count = 0, started = 0, running = 0;
    while (count < MAX_BATCH && read_job(&jobs[count]))
        count++;
    for (size_t done = 0; done < count; done++) {
        for (; started < count && running < most_at_once; started++) {
            if (jobs[started].on_curve)
                continue;
            jobs[started].child = child_start(simulate, &jobs[started]);
            running++;
        }
        if (jobs[done].on_curve) {
            report_point(&jobs[done]);
        } else {
            child_finish(jobs[done].child);
            running--;
        }
    }
    host_finish();
}

static void write_events_only(enum channel channel, const char *bytes, size_t length)
{
    if (channel == CHANNEL_EVENTS)
        fwrite(bytes, 1, length, stdout);
}

void sweep(unsigned jobs)
{
    output_writer = write_events_only;
    options.host = true;
    reference_count = (uint32_t)future_read(&references);
    has_curves = curves_are_exact();
    uint32_t fewest = replay_fewest_frames();
    workload.length = reference_count;
    json_begin("trace");
    json_text("description", trace_description() ? trace_description() : "");
    json_number("pages", trace_page_count());
    json_number("references", reference_count);
    json_number("fewest_frames", fewest);
    json_number("numbered_frames", options.frames); /* frame-numbers= sets it */
    json_flag("offset_column", trace_has_offset_column());
    json_flag("curves", has_curves);
    json_end();
    host_finish();

    struct job *batch = allocate(MAX_BATCH, sizeof *batch);
    while (!feof(stdin) && !ferror(stdin))
        run_batch(batch, jobs);
}
