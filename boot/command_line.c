/* Multiboot does not say whether the command line starts with the kernel's path. QEMU and Syslinux
 * put the path there without quotes, even if it contains spaces. GRUB 2 and Limine leave it out.
 *
 * We must never mistake an option for a part of the path, even if the option is misspelt. The run
 * would then continue without that option. */
#include "boot/command_line.h"
#include "lib/option_parser.h"
#include "lib/output.h"
#include "lib/string.h"

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static const char *skip_spaces(const char *text)
{
    while (is_space(*text))
        text++;
    return text;
}

static const char *end_of(const char *word)
{
    while (*word && !is_space(*word))
        word++;
    return word;
}

/* Whether the word starts as key=value does. If so, it also gives the key. */
static bool has_key(const char *word, char *key, size_t size)
{
    word += *word == '"';
    size_t length = 0;
    while (is_digit(word[length]) || word[length] == '-' || word[length] == '_' ||
           (to_lower(word[length]) >= 'a' && to_lower(word[length]) <= 'z'))
        length++;
    format(key, size, "%.*s", (int)length, word);
    return word[length] == '=';
}

static bool is_option(const char *key)
{
    for (const struct option *option = all_options; option; option = option->next)
        if (same_name(key, option->name))
            return true;
    return false;
}

const char *skip_kernel_path(const char *line, const char *loader_name)
{
    if (starts_with(loader_name, "GRUB ") || starts_with(loader_name, "Limine"))
        return line;
    char key[32];
    line = skip_spaces(line);
    if (!starts_with(loader_name, "qemu") && has_key(line, key, sizeof key))
        return line;

    /* The path ends with the first word that ends in .elf, or else the last that has a slash. */
    const char *path_end = end_of(line);
    for (const char *word = line; *word; word = skip_spaces(end_of(word))) {
        const char *end = end_of(word), *slash = strchr(word, '/');
        bool keyed = word != line && has_key(word, key, sizeof key);
        if (keyed && is_option(key))
            break;
        if (end - word >= 4 && starts_with(end - 4, ".elf"))
            return end;
        if (!keyed && slash && slash < end)
            path_end = end;
    }

    const char *next = skip_spaces(path_end);
    if (*next && !has_key(next, key, sizeof key))
        bad_input("'%.*s' is not an option, which is written key=value. If it is a piece of the "
                  "kernel's path, give that file a name that ends in .elf",
                  (int)MIN(end_of(next) - next, 80), next);
    return path_end;
}
