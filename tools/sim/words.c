/* Joins unquoted lists, and expands state=. */
#include "tools/sim/words.h"
#include "lib/output.h"
#include "lib/string.h"
#include "mm/policy/common/ignored.h"
#include "mm/policy/common/registry.h"
#include "tools/sim/state/state.h"

static bool have_same_key(const char *left, const char *right)
{
    const struct option *option = option_named(left);
    return option && option == option_named(right);
}

static char *find_word(char **words, const char *key)
{
    while (*words && !have_same_key(*words, key))
        words++;
    return *words;
}

/* Whether the next word is more of this option's value, which the shell has cut at a space: a list,
 * "enhanced clock" or "8 ms". */
static bool continues_value(const char *word, const char *next)
{
    static char *lists[] = {
        "refs",         "rbits",         "preload",    "preload-r", "preload-loaded",
        "preload-used", "frame-numbers", "map",        "segments",  "mapped",
        "free-frames",  "tlb-preload",   "index-bits", NULL};
    const struct option *option = option_named(word);
    if (!option || !strchr(word, '=') || !next || strchr(next, '='))
        return false;
    if (find_word(lists, word))
        return true;
    const char *before = strrchr(word, ',') ? strrchr(word, ',') : strchr(word, '=');
    char both[64];
    format(both, sizeof both, "%s %.*s", before + 1, (int)strcspn(next, ","), next);
    uint64_t number;
    if (option->unit)
        return read_quantity(both, option->unit, &number);
    return option->text == &options.policy &&
           (policy_named(both) || same_name(both, "enhanced second"));
}

/* Returns how many words make up the option that starts here. */
static size_t join_value(char **words, char **joined)
{
    *joined = words[0];
    if (!continues_value(words[0], words[1]))
        return 1;
    size_t count = 0, size = 0, length = 0;
    while (count == 0 || (words[count] && !strchr(words[count], '=')))
        size += strlen(words[count++]) + 1;
    *joined = allocate(size, 1);
    for (size_t i = 0; i < count; i++)
        length += format(*joined + length, size - length, i ? " %s" : "%s", words[i]);
    return count;
}

size_t count_words(char **words)
{
    size_t count = 0;
    while (words[count])
        count++;
    return count;
}

char **joined_words(char **words)
{
    char **joined = allocate(count_words(words) + 1, sizeof *joined);
    for (size_t count = 0; *words; count++)
        words += join_value(words, &joined[count]);
    return joined;
}

char **plain_words(char **words)
{
    size_t count = 0;
    char **plain = allocate(count_words(words) + STATE_MAX_WORDS + 1, sizeof *plain), *state = NULL;
    for (words = joined_words(words); *words;) {
        const char *equals = strchr(*words, '=');
        if (!have_same_key(*words, "state") || !equals || !equals[1])
            plain[count++] = *words++;
        else if (state)
            bad_input("state= is given twice");
        else
            state = strchr(*words++, '=') + 1;
    }
    if (!state)
        return plain;

    const char *trace = find_word(plain, "trace");
    if (trace && strcmp(state, "-") == 0 && strcmp(trace + strlen("trace"), "=-") == 0)
        bad_input("state=- and trace=- cannot both read standard input");
    if (find_word(plain, "preload"))
        bad_input("give only one of state= and preload=");
    /* What the user types overrides the table. */
    char *added[STATE_MAX_WORDS];
    for (unsigned i = 0, added_count = state_read(state, added); i < added_count; i++)
        if (!find_word(plain, added[i]))
            plain[count++] = added[i];
    return plain;
}

void read_options(char **words, enum option_users user)
{
    for (words = plain_words(words); *words; words++)
        option_parse(*words, user);
    policy_select();
    notice_ignored_options();
}
