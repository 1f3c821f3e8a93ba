/* A name without a slash means a bundled program first, and then a file. */
#include "tools/sim/prepare/programs.h"
#include "lib/elf.h"
#include "lib/nearest.h"
#include "lib/output.h"
#include "lib/string.h"
#include "tools/sim/prepare/guest_files.h"
#include "tools/sim/prepare/reply.h"

#include <stdlib.h>

#define BUNDLED_FOLDER "bin/"
#define REPLAYER       "replay" /* only the kernel can start it */
#define ENTRY_OFFSET   24       /* of the entry point, in an ELF header */

char **bundled_programs;

static const char *without_prefix(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : text;
}

static int compare_names(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

void bundled_read(const char *initrd)
{
    struct cpio_entry archive = host_file_read(initrd), entry;
    struct cpio_reader reader = {archive.data, archive.size};
    size_t count = 0;
    char **names = allocate(archive.size / 100 + 1, sizeof *names); /* a header has 110 bytes */
    while (cpio_next(&reader, &entry) == CPIO_FILE) {
        const char *path = without_prefix(entry.name, "./");
        const char *name = without_prefix(path, BUNDLED_FOLDER);
        if (name != path && strcmp(name, REPLAYER) != 0)
            names[count++] = new_text("%s", name);
    }
    qsort(names, count, sizeof *names, compare_names);
    bundled_programs = names;
}

bool is_bundled(const char *typed)
{
    for (char **name = bundled_programs; *name; name++)
        if (strcmp(*name, without_prefix(typed, BUNDLED_FOLDER)) == 0)
            return true;
    return false;
}

bool is_source_name(const char *path)
{
    static const char *const endings[] = {".c", ".cc", ".cpp", ".cxx", ".C"};
    const char *name = last_component(path), *dot = strrchr(name, '.');
    for (size_t i = 0; dot && dot != name && i < COUNT_OF(endings); i++)
        if (strcmp(dot, endings[i]) == 0)
            return true;
    return false;
}

void refuse_stray_program(char **words)
{
    for (; *words; words++)
        if (!strchr(*words, '=') && (is_regular_file(*words) || is_bundled(*words)))
            bad_input("'%s' is not a key=value option. A program goes last, as in `-- %s`, and a "
                      "trace is given as trace=%s",
                      *words, *words, *words);
}

const char *suggestion(const char *typed, char **names, const char *before_list)
{
    struct nearest search = {typed};
    for (; *names; names++)
        nearest_offer(&search, *names);
    return search.name ? new_text("Did you mean %s?", search.name)
                       : new_text("%s%s", before_list, search.all);
}

/* The path without "/" or "./" at its start, and without needless parts such as "a/../". The
 * kernel shortens a name in the same way, so a program can execve its own argv[0]. */
static char *guest_name(const char *path)
{
    char *name = allocate(strlen(path) + 1, 1), *parts = new_text("%s", path);
    for (char *part = strtok(parts, "/"); part; part = strtok(NULL, "/")) {
        size_t length = strlen(name), last = (size_t)(last_component(name) - name);
        if (strcmp(part, "..") == 0 && length && strcmp(name + last, "..") != 0)
            name[last ? last - 1 : 0] = '\0';
        else if (strcmp(part, ".") != 0)
            format(name + length, strlen(path) + 1 - length, length ? "/%s" : "%s", part);
    }
    return name;
}

/* A debugger needs the host's copy, and how far the kernel moves its addresses. */
static void describe(const char *name, const char *host_path, uint32_t offset)
{
    reply("program", last_component(name));
    reply("program-file", name);
    reply("program-path", host_path);
    reply_number("program-offset", offset);
}

static void check_runnable(const char *typed, const struct cpio_entry *file)
{
    struct elf_program program;
    const char *problem = elf_read(file->data, file->size, 0, UINT32_MAX, &program);
    if (problem)
        bad_input("%s cannot run: %s. trap14 runs static 32-bit x86 Linux programs. Give the "
                  "trap14 command the C or C++ file, or compile with\n" HOW_TO_COMPILE,
                  typed, problem);
    uint32_t entry_in_file;
    memcpy(&entry_in_file, file->data + ENTRY_OFFSET, sizeof entry_in_file);
    describe(file->name, typed, program.entry - entry_in_file);
}

/* Returns the guest file to run. */
static const char *find_program(const char *typed)
{
    const char *name = guest_name(typed);
    bool is_plainly_bundled = !strchr(typed, '/') && is_bundled(typed);
    if (!is_plainly_bundled && !guest_file_named(typed) && host_file_exists(typed))
        guest_file_add(name, host_file_read(typed));
    if (!is_plainly_bundled && guest_file_named(name)) {
        check_runnable(typed, guest_file_named(name));
        return name;
    }
    if (!is_plainly_bundled && !(strchr(name, '/') && is_bundled(name)))
        bad_input("there is no program '%.*s'. %s", 200, typed,
                  suggestion(typed, bundled_programs,
                             "Give a static i386 program, a C or C++ file, or one of these:"));
    name = new_text(BUNDLED_FOLDER "%s", last_component(name));
    describe(name, "", 0);
    return name;
}

/* The words go in a file, where any bytes survive: the program's path, and then its argv. */
static char *add_command_file(const char *path, const char *first, char **rest)
{
    size_t size = strlen(path) + 1 + strlen(first) + 1;
    for (char **word = rest; *word; word++)
        size += strlen(*word) + 1;
    char *contents = allocate(size, 1), *end = stpcpy(stpcpy(contents, path) + 1, first) + 1;
    for (; *rest; rest++)
        end = stpcpy(end, *rest) + 1;
    const char *name = new_text(OUR_FOLDER "command-%u", guest_file_count());
    guest_file_add(name, (struct cpio_entry){.data = (uint8_t *)contents, .size = size});
    return new_text("run=@%s", name);
}

char *program_add(char **command, const char *compiled)
{
    if (!compiled)
        return add_command_file(find_program(command[0]), command[0], command + 1);
    const char *name = last_component(compiled);
    check_runnable(compiled, guest_file_add(name, host_file_read(compiled)));
    return add_command_file(name, name, command + 1);
}
