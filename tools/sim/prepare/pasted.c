/* Reads a line of options, or a whole trap14 command, that was pasted into the web page. */
#include "lib/notice.h"
#include "lib/options.h"
#include "lib/output.h"
#include "lib/string.h"
#include "tools/sim/prepare/guest_files.h"
#include "tools/sim/prepare/page_options.h"
#include "tools/sim/prepare/prepare.h"
#include "tools/sim/prepare/programs.h"
#include "tools/sim/prepare/reply.h"
#include "tools/sim/prepare/shell_words.h"
#include "tools/sim/words.h"

#include <ctype.h>

#define SPACES " \t\n\v\f\r"

/* The flags of `trap14 run` and `trap14 sim`. A test keeps this list equal to theirs. */
static const struct flag {
    const char *name;
    bool has_value;
    enum {
        FOR_OUTPUT,
        FOR_MACHINE,
        FOR_INPUT
    } purpose;
    const char *option; /* the word that says the same; an input's value follows it */
} flags[] = {
    {"--file", true, FOR_INPUT, FILE_FLAG},
    {"--stdin", true, FOR_INPUT, "stdin="},
    {"--json", false, FOR_OUTPUT},
    {"--html", true, FOR_OUTPUT},
    {"--table", true, FOR_OUTPUT},
    {"--events", true, FOR_OUTPUT},
    {"--record", true, FOR_OUTPUT, "exact=on"},
    {"--save", true, FOR_OUTPUT},
    {"--screen", true, FOR_OUTPUT},
    {"--timeout", true, FOR_OUTPUT},
    {"--emulator", true, FOR_MACHINE},
    {"--grub", false, FOR_MACHINE},
    {"--memory", true, FOR_MACHINE},
    {"--swap", true, FOR_MACHINE},
    {"--swap-image", true, FOR_MACHINE},
    {"--swap-errors", true, FOR_MACHINE},
    {"--kernel-file", true, FOR_MACHINE},
    {"--qemu-arg", true, FOR_MACHINE},
};

/* The -1 that ends a reference string is no flag. */
static bool is_flag(const char *word)
{
    return word[0] == '-' && isalpha((uint8_t)word[strspn(word, "-")]);
}

static const struct flag *flag_named(const char *word)
{
    char *names[COUNT_OF(flags) + 1] = {0};
    const char *typed = new_text("%.*s", (int)strcspn(word, "="), word);
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        if (strcmp(typed, flags[i].name) == 0)
            return &flags[i];
        names[i] = (char *)flags[i].name;
    }
    bad_input("unknown flag '%.*s'. %s", 80, word, suggestion(typed, names, "The flags are:"));
}

/* Moves *at to the flag's last word. Returns the option that takes its place, or NULL. */
static char *read_flag(char ***at)
{
    const struct flag *flag = flag_named(**at);
    const char *equals = strchr(**at, '=');
    if (flag->purpose == FOR_MACHINE)
        bad_input("%s changes the emulated PC, and this page has only one. Leave the flag out, or "
                  "use the trap14 command",
                  flag->name);
    const char *value = equals ? equals + 1 : flag->has_value ? *++*at : "";
    if (!value || (!equals && flag->has_value && (is_flag(value) || strcmp(value, "--") == 0)))
        bad_input("%s needs a value", flag->name);
    if (flag->purpose == FOR_INPUT)
        return new_text("%s%s", flag->option, value);
    notice("%s is left out, because this page shows the result in its own way", flag->name);
    return (char *)flag->option;
}

static void reply_options(char **words)
{
    size_t room = count_words(words) + 1, count = 0, added_count = 0;
    char **plain = allocate(room, sizeof *plain), **added = allocate(room, sizeof *added);
    for (; *words && strcmp(*words, "--") != 0; words++) {
        if (!is_flag(*words))
            plain[count++] = *words;
        else if ((added[added_count] = read_flag(&words)))
            added_count++;
    }
    if (*words && words[1])
        added[added_count] = new_text("run=%s", shell_join(words + 1));

    /* A word that is left over must not join a list that comes from another field of the form. */
    plain = joined_words(plain);
    refuse_stray_program(plain);
    for (char **word = plain; *word; word++)
        if (!strchr(*word, '='))
            option_parse(*word, FOR_BOTH);
    reply_words_without(plain, "");
    reply_words_without(added, "");
}

void split_options(const char *text)
{
    reply_options(shell_split(text, ""));
}

static void split_command(const char *text)
{
    char **words = shell_split_command(text) + 1;
    if (*words && strcmp(*words, "translate") == 0) {
        reply("problem", text);
        return;
    }
    if (!*words || !list_has_name("run sim", *words))
        bad_input(
            "this page takes a `trap14 run` or a `trap14 sim` command, or `trap14 translate`. "
            "To compare policies, run one and then open Compare");
    reply("kind", "command");
    reply_options(words + 1);
}

/* A trace of several lines may start with something like "pid=1", which is no option. */
static bool starts_with_option(const char *text)
{
    const char *equals = text;
    while (isalnum((uint8_t)*equals) || *equals == '-' || *equals == '_')
        equals++;
    if (strncmp(text, "--", 2) == 0 && !strchr(text, '\n'))
        return is_flag(text) || is_space(text[2]);
    return isalpha((uint8_t)*text) && *equals == '=' && equals[1] && !is_space(equals[1]) &&
           (option_named(text) || !strchr(text, '\n'));
}

static const char *without_prompt(const char *text)
{
    text += strspn(text, SPACES);
    if (text[0] == '$' || (text[0] == '%' && is_space(text[1])))
        text += 1 + strspn(text + 1, SPACES);
    return text;
}

static bool is_command(const char *text)
{
    const char *first = new_text("%.*s", (int)strcspn(text, SPACES), text);
    return strcmp(last_component(first), "trap14") == 0 && !strchr(first, '=');
}

void split_problem(const char *text)
{
    text = without_prompt(text);
    char **words = is_command(text) ? shell_split_command(text) + 1 : shell_split(text, "");
    if (*words && strcmp(*words, "translate") == 0)
        words++;
    else if (is_command(text))
        bad_input("this box takes a `trap14 translate` command. Paste any other command into the "
                  "form at the top of the page");
    static char *own_flags[] = {"--json", "--table", "--timeout", NULL};
    for (; *words; words++) {
        const char *name = new_text("%.*s", (int)strcspn(*words, "="), *words);
        char **flag = own_flags;
        while (*flag && strcmp(*flag, name) != 0)
            flag++;
        if (*flag)
            read_flag(&words);
        else if (is_flag(*words))
            bad_input("unknown flag '%.*s'. %s", 80, *words,
                      suggestion(name, own_flags, "The flags are:"));
        else
            reply("word", *words);
    }
}

void split_if_options(const char *text)
{
    text = without_prompt(text);
    if (is_command(text)) {
        split_command(text);
    } else if (starts_with_option(text)) {
        reply("kind", "options");
        split_options(text);
    }
}
