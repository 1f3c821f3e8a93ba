/* The requests that the trap14 command and the web page make of this folder. */
#include "lib/string.h"
#include "tools/sim/prepare/prepare.h"
#include "tools/sim/prepare/programs.h"
#include "tools/sim/prepare/reply.h"

#include <stdlib.h>

static void serve_programs(char **arguments)
{
    (void)arguments;
    for (char **name = bundled_programs; *name; name++)
        reply("program", *name);
}

static void serve_prepare(char **arguments)
{
    prepare_run(arguments[0], arguments + 1);
}

static void serve_add_file(char **arguments)
{
    prepare_file(arguments[0], arguments[1], arguments[2]);
}

static void serve_plan(char **arguments)
{
    plan_machine(strtoull(arguments[0], NULL, 10), strtoull(arguments[1], NULL, 10),
                 strtoull(arguments[2], NULL, 10), arguments + 3);
}

static void serve_split(char **arguments)
{
    split_options(arguments[0]);
}

static void serve_pasted(char **arguments)
{
    split_if_options(arguments[0]);
}

static void serve_split_problem(char **arguments)
{
    split_problem(arguments[0]);
}

static void serve_identify(char **arguments)
{
    identify_file(arguments[0]);
}

static void serve_suggest(char **arguments)
{
    reply("suggestion", suggestion(arguments[0], arguments + 2, arguments[1]));
}

static const struct request {
    const char *name;
    void (*serve)(char **arguments);
    int least_arguments;
    bool starts_with_initrd; /* the archive of the bundled programs */
} requests[] = {
    {"--programs", serve_programs, 1, true},     {"--prepare", serve_prepare, 2, true},
    {"--add-file", serve_add_file, 3},           {"--plan", serve_plan, 3},
    {"--plan-recording", plan_recording, 0},     {"--split", serve_split, 2, true},
    {"--pasted", serve_pasted, 2, true},         {"--files", list_named_files, 1, true},
    {"--identify", serve_identify, 1},           {"--suggest", serve_suggest, 2},
    {"--split-problem", serve_split_problem, 1},
};

bool prepare_serve(const char *name, int count, char **arguments)
{
    for (const struct request *row = requests; row < requests + COUNT_OF(requests); row++) {
        if (strcmp(name, row->name) != 0 || count < row->least_arguments)
            continue;
        if (row->starts_with_initrd)
            bundled_read(*arguments++);
        row->serve(arguments);
        return true;
    }
    return false;
}
