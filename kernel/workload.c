/* Turns each run= into a process, or starts the replayer. */
#include "kernel/workload.h"
#include "kernel/exec.h"
#include "kernel/files/modules.h"
#include "kernel/finish.h"
#include "kernel/memory_manager.h"
#include "kernel/process.h"
#include "kernel/time/clock.h"
#include "kernel/user_mode.h"
#include "lib/string.h"

static struct command {
    const struct cpio_entry *file;
    struct elf_program program;
    const char *words; /* argv, each word with its NUL */
    size_t size;
} commands[MAX_REPEATS];

static unsigned command_count, copies = 1;
static const struct cpio_entry *standard_input;

const struct cpio_entry *workload_file(const char *option, const char *name)
{
    const struct cpio_entry *file = file_find(name);
    if (!file)
        bad_input("%s=%s: no boot module holds a file of that name", option, name);
    return file;
}

static void add_command(const char *path, const char *words, size_t size)
{
    struct command *command = &commands[command_count++];
    *command = (struct command){.file = program_find(path), .words = words, .size = size};
    if (!command->file) {
        char names[256];
        list_programs(names, sizeof names);
        bad_input("there is no program '%s'. %s%s", path,
                  *names ? "The bundled ones are:" : "Pass initrd.cpio as a boot module.", names);
    }
    const char *problem = program_read(command->file, &command->program);
    if (problem)
        bad_input("%s cannot run: %s; compile it with: i686-linux-gnu-gcc -static prog.c -o prog",
                  base_name(path), problem);
    if (size > ARGUMENT_BYTES)
        bad_input("the arguments of %s are longer than %u bytes", base_name(path), ARGUMENT_BYTES);
}

/* run=@FILE: the file holds the program's path and then argv, each with a NUL after it. */
static void add_command_from_file(const char *name)
{
    const struct cpio_entry *file = workload_file("run", name);
    const char *path = (const char *)file->data;
    if (file->size == 0 || path[file->size - 1] != '\0')
        bad_input("run=@%s: each word in the file must end with a NUL", name);
    add_command(path, path + strlen(path) + 1, file->size - strlen(path) - 1);
}

/* run="PROGRAM 'two words' x". The words are moved together inside the option's own text. */
static void add_command_from_text(char *text)
{
    char *words = text;
    size_t size = 0;
    for (char *word = next_word(&text, '\''); word; word = next_word(&text, '\'')) {
        size_t word_size = strlen(word) + 1;
        memmove(words + size, word, word_size);
        size += word_size;
    }
    add_command(size ? words : "", words, size);
}

static void prepare_programs(void)
{
    for (unsigned i = 0; i < options.run.count; i++) {
        if (options.run.items[i][0] == '@')
            add_command_from_file(options.run.items[i] + 1);
        else
            add_command_from_text(options.run.items[i]);
    }
    if (options.standard_input)
        standard_input = workload_file("stdin", options.standard_input);
}

void workload_prepare(void)
{
    if (is_replay())
        add_command("bin/replay", "replay", sizeof "replay");
    else
        prepare_programs();
}

void workload_repeat(unsigned times)
{
    copies = times;
}

static void run_command(void)
{
    const struct command *command = &commands[(current_process->pid - 1) % command_count];
    struct arguments *arguments = arguments_acquire();
    if (arguments) {
        memcpy(arguments->words, command->words, command->size);
        arguments->size = command->size;
        for (size_t i = 0; i < command->size; i++)
            arguments->argument_count += command->words[i] == '\0';
        exec(command->file, &command->program, arguments, is_replay());
        arguments_release();
    }
    memory_on_first_load();
    process_enter_user();
}

void workload_start(void)
{
    unsigned count = copies * command_count;
    for (unsigned i = 0; i < count; i++) {
        struct process *process = process_create();
        if (!process)
            bad_input("there is too little RAM for %u processes; raise --memory", count);
        format(process->name, sizeof process->name, "%s",
               base_name(commands[i % command_count].file->name));
        descriptors_init(&process->descriptors, standard_input);
        process_start(process, run_command);
    }
    stopwatch_start();
    clock_start_ticks();
    memory_on_run_start();
}
