/* Helps the web page to decide what a file that a visitor opens is for. */
#include "lib/string.h"
#include "tools/sim/prepare/guest_files.h"
#include "tools/sim/prepare/page_options.h"
#include "tools/sim/prepare/prepare.h"
#include "tools/sim/prepare/programs.h"
#include "tools/sim/prepare/reply.h"
#include "tools/sim/prepare/shell_words.h"
#include "tools/sim/tables/table.h"

#include <stdio.h>

static void list_files_of_command(char **command)
{
    if (*command && !is_bundled(*command))
        reply("file", last_component(*command));
    while (*command && *++command)
        reply("file", last_component(path_in_argument(*command)));
}

void list_named_files(char **words)
{
    for (; *words; words++) {
        const char *equals = strchr(*words, '=');
        if (!equals)
            reply("file", *words); /* a mistake, which gets a better message if the file is there */
        else if (has_key_in(*words, "run"))
            list_files_of_command(shell_split(equals + 1, NULL));
        else if (has_key_in(*words, "trace state stdin page-table segment-table tlb-table dump") ||
                 strncmp(*words, FILE_FLAG, strlen(FILE_FLAG)) == 0)
            reply("file", last_component(equals + 1));
    }
}

static bool is_elf(const char *path)
{
    char magic[4] = {0};
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return false;
    size_t length = fread(magic, 1, sizeof magic, stream);
    fclose(stream);
    return length == sizeof magic && memcmp(magic, "\177ELF", sizeof magic) == 0;
}

void identify_file(const char *path)
{
    if (is_elf(path) || is_source_name(path)) {
        reply("kind", "program");
        return;
    }
    struct table table = table_read(path, STATE_TABLE);
    /* A trace may be a table with a column of pages too, but it has none of these. */
    bool tells_state = table.has[LOADED] || table.has[USED] || table.has[HAND] ||
                       table.hand.count || (table.has[R_BIT] && table.has[M_BIT]);
    reply("kind", tells_state ? "state" : "table");
}
