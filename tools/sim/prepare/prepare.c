/* Turns what the user typed into options for the kernel, which name the guest's files and not the
 * host's, and into an archive of those files. */
#include "tools/sim/prepare/prepare.h"
#include "lib/output.h"
#include "lib/string.h"
#include "mm/policy/common/registry.h"
#include "mm/replay/exercise.h"
#include "tools/sim/prepare/guest_files.h"
#include "tools/sim/prepare/page_options.h"
#include "tools/sim/prepare/programs.h"
#include "tools/sim/prepare/reply.h"
#include "tools/sim/prepare/shell_words.h"
#include "tools/sim/replay.h"
#include "tools/sim/trace.h"
#include "tools/sim/words.h"

#include <ctype.h>
#include <stdio.h>

/* The options that the host's reader has dealt with once a string is packed. */
#define READER_KEYS "refs trace pagesize format skip pid-column write-column repeat address-bits"

#define LONGEST_PLAIN_STRING 400

/* The arguments, sorted by kind. */
static struct {
    bool is_for_page;
    char **words;
    char **files;    /* --file=PATH */
    char **compiled; /* --compiled SOURCE PROGRAM, as pairs */
    char **program;  /* what follows "--" */
} given;

static void sort_arguments(char **arguments)
{
    size_t room = count_words(arguments) + 2;
    char **word = given.words = allocate(room, sizeof *word);
    char **file = given.files = allocate(room, sizeof *file);
    char **compiled = given.compiled = allocate(room, sizeof *compiled);
    given.is_for_page = take_page_flag(&arguments);
    for (; *arguments && strcmp(*arguments, "--") != 0; arguments++) {
        if (strncmp(*arguments, FILE_FLAG, strlen(FILE_FLAG)) == 0) {
            *file++ = *arguments + strlen(FILE_FLAG);
        } else if (strcmp(*arguments, "--compiled") == 0 && arguments[1] && arguments[2]) {
            *compiled++ = *++arguments;
            *compiled++ = *++arguments;
        } else {
            *word++ = *arguments;
        }
    }
    if (*arguments && arguments[1])
        *word = new_text("run=%s", shell_join(given.program = arguments + 1));
    given.words = plain_words(given.words);
}

/* Such as 7,0,1w or "a b c". A string like this passes through both boot loaders, and means the
 * same to the kernel's own reader, which puts page 7 at an address that shows the 7. */
static bool is_plain_string(const char *text)
{
    bool has_letters = isalpha((uint8_t)*text);
    if (strlen(text) > LONGEST_PLAIN_STRING)
        return false;
    for (unsigned pages = 1;; pages++) {
        size_t length = has_letters ? isalpha((uint8_t)*text) != 0 : strspn(text, "0123456789");
        if (length == 0)
            return false;
        text += length + (to_lower(text[length]) == 'w');
        if (!*text)
            return pages > 1 || length <= 2; /* in 0172327103 each digit is a page */
        if (*text != ',' && *text != ' ')
            return false;
        text += text[1] == ' ' ? 2 : 1;
    }
}

static bool kernel_can_read_string(void)
{
    unsigned count = 0;
    const char *refs = NULL;
    for (char **word = given.words; *word; word++) {
        count += has_key_in(*word, READER_KEYS);
        if (has_key_in(*word, "refs"))
            refs = strchr(*word, '=') + 1;
    }
    return count == 1 && refs && is_plain_string(refs);
}

static void add_under_key(const char *key, struct cpio_entry file)
{
    const char *name = guest_file_add(new_text(OUR_FOLDER "%s", key), file)->name;
    reply("word", new_text("%s=%s", key, name));
}

static void prepare_replay(const char *archive)
{
    if (*given.files || options.standard_input)
        bad_input("--file and --stdin are for programs; a replay reads only refs= or trace=");
    replay_open();
    const char *path = new_text("%s.packed", archive);
    uint32_t references = trace_pack(path);
    start_check(trace_page_style(), trace_has_processes(), trace_page_size());
    struct cpio_entry packed = host_file_read(path);
    remove(path);
    if (options.refs && references < TRACE_SHORT)
        notice_missing_marks((const void *)(packed.data + sizeof(struct packed_header)),
                             references);

    if (kernel_can_read_string()) {
        reply_words_without(given.words, "");
    } else {
        reply_words_without(given.words, READER_KEYS);
        add_under_key("trace", packed);
    }
    reply_number("references", references);
    reply_number("pages", trace_page_count());
    if (trace_description())
        reply("description", trace_description());
}

/* The words of the n-th run=, or NULL for run=@FILE, which the kernel reads itself. */
static char **command_number(unsigned n)
{
    const char *line = options.run.items[n];
    if (given.program && n + 1 == options.run.count)
        return given.program;
    char **command = line[0] == '@' ? NULL : shell_split(line, "run=");
    if (command && !command[0])
        bad_input("run= needs a program");
    return command;
}

static const char *compiled_from(const char *source)
{
    for (char **pair = given.compiled; *pair; pair += 2)
        if (strcmp(pair[0], source) == 0)
            return pair[1];
    return NULL;
}

/* The caller compiles them, and then asks again. No file has been read yet, so no pipe is lost. */
static bool ask_to_compile_sources(void)
{
    bool asked = false;
    for (unsigned n = 0; n < options.run.count; n++) {
        char **command = command_number(n);
        if (!command || !is_source_name(command[0]) || !is_regular_file(command[0]) ||
            compiled_from(command[0]))
            continue;
        if (given.is_for_page)
            bad_input("%s is source code, and this page compiles only the C in its editor. Use "
                      "`trap14 run -- %s`, or open the program here after you have compiled it "
                      "with\n" HOW_TO_COMPILE,
                      command[0], command[0]);
        reply("source", command[0]);
        asked = true;
    }
    return asked;
}

static void add_host_file(const char *path)
{
    guest_file_add(last_component(path), host_file_read(path));
}

/* A visitor to the page opens a file and names it in the arguments, without --file. */
static void add_files_in_arguments(char **command)
{
    for (char **argument = command + 1; *argument; argument++)
        if (is_regular_file(path_in_argument(*argument)))
            add_host_file(path_in_argument(*argument));
}

static void add_standard_input(const char *path)
{
    const struct cpio_entry *added = host_file_exists(path) ? NULL : guest_file_named(path);
    struct cpio_entry input = added ? *added : host_file_read(path);
    if (input.size)
        add_under_key("stdin", input);
}

static void prepare_programs(void)
{
    for (char **path = given.files; *path; path++)
        add_host_file(*path);
    reply_words_without(given.words, "run stdin");
    for (unsigned n = 0; n < options.run.count; n++) {
        char **command = command_number(n);
        if (command && given.is_for_page)
            add_files_in_arguments(command);
        reply("word", command ? program_add(command, compiled_from(command[0]))
                              : new_text("run=%s", options.run.items[n]));
    }
    if (options.standard_input)
        add_standard_input(options.standard_input);
}

void prepare_run(const char *archive, char **arguments)
{
    sort_arguments(arguments);
    refuse_stray_program(given.words);
    if (given.is_for_page)
        refuse_what_page_lacks(given.words);
    read_options(given.words, FOR_KERNEL);
    if (ask_to_compile_sources())
        return;
    reply_number("replay", is_replay());
    reply_number("exact", options.exact);
    reply_number("needs-future", policy->needs_future);
    reply("policy", policy->name);
    if (is_replay())
        prepare_replay(archive);
    else
        prepare_programs();
    guest_files_write(archive);
    reply_number("files", guest_file_count());
}

void prepare_file(const char *archive, const char *key, const char *path)
{
    add_under_key(key, host_file_read(path));
    guest_files_write(archive);
}
