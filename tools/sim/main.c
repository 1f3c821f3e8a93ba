/* trap14-sim: the simulator, and the host's way to the option table and the trace reader. */
#include "lib/string.h"
#include "mm/policy/common/ignored.h"
#include "mm/policy/common/registry.h"
#include "mm/replay/exercise.h"
#include "tools/sim/host.h"
#include "tools/sim/prepare/prepare.h"
#include "tools/sim/queries.h"
#include "tools/sim/replay.h"
#include "tools/sim/sweep/sweep.h"
#include "tools/sim/trace.h"
#include "tools/sim/translate/translate.h"
#include "tools/sim/words.h"

#define USAGE                                                                                      \
    "usage: trap14-sim [--events FILE] key=value...   simulate\n"                                  \
    "       trap14-sim --policies | --policy-names | --options\n"                                  \
    "       trap14-sim --translate[-json] key=value... | --translate-options\n"                    \
    "       trap14-sim --words WORD...                join lists, and expand state=\n"             \
    "       trap14-sim --settle key=value...          parse as the kernel would\n"                 \
    "       trap14-sim --pack OUT key=value...        pack a trace for the kernel\n"               \
    "       trap14-sim --sweep JOBS key=value...      make the runs that standard input lists\n"   \
    "       trap14-sim --save-recording RAW OUT       turn a recording into a trace\n"             \
    "docs/simulator.md lists the requests that prepare a run, such as --prepare and --plan"

static void settle(char **words)
{
    read_options(words, FOR_KERNEL);
    if (options.refs) {
        replay_open();
        const reference_t *batch;
        size_t count = trace_read(&batch);
        if (count < TRACE_SHORT)
            notice_missing_marks(batch, count);
        while (count > 0)
            count = trace_read(&batch);
    }
    describe_run();
}

static void pack(const char *path, char **words)
{
    read_options(words, FOR_KERNEL);
    replay_open();
    uint32_t length = trace_pack(path);
    start_check(trace_page_style(), trace_has_processes(), trace_page_size());
    describe_packed(length);
}

static void simulate(const char *events_path, char **words)
{
    read_options(words, FOR_SIMULATOR);
    replay_open();
    if (events_path)
        host_save_events(events_path);
    replay();
}

static void simulate_many(const char *jobs_text, char **words)
{
    uint32_t jobs;
    if (!read_number(jobs_text, &jobs) || jobs == 0)
        bad_input("--sweep needs the number of runs to make at once");
    for (words = plain_words(words); *words; words++)
        option_parse(*words, FOR_SIMULATOR);
    options_settle(false); /* each run selects its own policy */
    notice_ignored_options();
    replay_open();
    sweep(jobs);
}

/* The modes other than simulating. */
static void answer(const char *mode, int count, char **words)
{
    host_print_events();
    if (strcmp(mode, "--policies") == 0 && count == 0)
        list_policies();
    else if (strcmp(mode, "--policy-names") == 0 && count == 0)
        list_policy_names();
    else if (strcmp(mode, "--options") == 0 && count == 0)
        list_options(FOR_BOTH);
    else if (strcmp(mode, "--translate-options") == 0 && count == 0)
        list_options(FOR_TRANSLATE);
    else if (strcmp(mode, "--translate") == 0 || strcmp(mode, "--translate-json") == 0)
        translate(words, strcmp(mode, "--translate") != 0);
    else if (strcmp(mode, "--words") == 0)
        list_words(plain_words(words));
    else if (strcmp(mode, "--settle") == 0)
        settle(words);
    else if (strcmp(mode, "--pack") == 0 && count >= 1)
        pack(words[0], words + 1);
    else if (strcmp(mode, "--sweep") == 0 && count >= 1)
        simulate_many(words[0], words + 1);
    else if (strcmp(mode, "--save-recording") == 0 && count == 2)
        trace_save_recording(words[0], words[1]);
    else if (strcmp(mode, "--help") == 0)
        print(USAGE "\n");
    else if (!prepare_serve(mode, count, words))
        bad_input("%.*s is unknown, or has the wrong arguments\n" USAGE, 80, mode);
}

int main(int count, char **words)
{
    host_init();
    options_init();
    translate_options_init();
    if (count >= 3 && strcmp(words[1], "--events") == 0)
        simulate(words[2], words + 3);
    else if (count >= 2 && words[1][0] == '-')
        answer(words[1], count - 2, words + 2);
    else
        simulate(NULL, words + 1);
    host_finish();
    return 0;
}
