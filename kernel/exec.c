/* Maps an ELF file's segments, and builds the start-up stack of the i386 System V ABI:
 *
 *   esp -> argc, argv..., 0, environment..., 0, auxiliary vector..., random bytes, the words
 */
#include "kernel/exec.h"
#include "kernel/cpu/user_copy.h"
#include "kernel/files/modules.h"
#include "kernel/process.h"
#include "kernel/syscall/linux.h"
#include "lib/random.h"
#include "lib/string.h"
#include "mm/space/operations.h"

#define FLAGS_WITH_INTERRUPTS 0x202

enum auxiliary_key {
    AT_NULL = 0,
    AT_PHDR = 3,
    AT_PHENT = 4,
    AT_PHNUM = 5,
    AT_PAGESZ = 6,
    AT_ENTRY = 9,
    AT_UID = 11,
    AT_EUID = 12,
    AT_GID = 13,
    AT_EGID = 14,
    AT_HWCAP = 16,
    AT_CLKTCK = 17,
    AT_SECURE = 23,
    AT_RANDOM = 25,
};

static struct arguments buffer;
static struct sleep_lock buffer_lock;

struct arguments *arguments_acquire(void)
{
    if (!process_lock(&buffer_lock))
        return NULL;
    buffer.argument_count = buffer.variable_count = buffer.size = 0;
    return &buffer;
}

void arguments_release(void)
{
    lock_release(&buffer_lock);
}

uint32_t program_random(void)
{
    static struct random generator;
    if (!generator.state)
        generator.state = (uint64_t)~options.seed << 32 | 1; /* not the policy's sequence */
    return random_next(&generator);
}

const char *program_read(const struct cpio_entry *file, struct elf_program *program)
{
    return elf_read(file->data, file->size, USER_START, STACK_LIMIT, program);
}

static bool map_program(const uint8_t *file, const struct elf_program *program, bool unpaged)
{
    struct process *process = current_process;
    for (unsigned i = 0; i < program->segment_count; i++) {
        const struct elf_segment *segment = &program->segments[i];
        struct region region = {page_down(segment->address),
                                page_up(segment->address + segment->memory_size),
                                .readable = true,
                                .writable = segment->writable,
                                .executable = segment->executable,
                                .unpaged = unpaged};
        if (segment->file_size) {
            region.file = file + page_down(segment->offset);
            region.file_size = segment->address - region.start + segment->file_size;
        }
        if (!memory_map(process->space, region))
            return false;
        process->heap_start = process->heap_end = region.end;
    }
    return memory_map(process->space,
                      (struct region){KERNEL_BASE - PAGE_SIZE, KERNEL_BASE, .readable = true,
                                      .writable = true, .stack = true, .unpaged = unpaged});
}

static bool put(uint32_t *at, const void *bytes, uint32_t size)
{
    *at += size;
    return copy_to_user(*at - size, bytes, size);
}

/* Puts the addresses of the next `count` words, and a null pointer. */
static bool put_pointers(uint32_t *at, const struct arguments *arguments, uint32_t *offset,
                         uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        uint32_t address = KERNEL_BASE - arguments->size + *offset;
        *offset += strlen(arguments->words + *offset) + 1;
        if (!put(at, &address, sizeof address))
            return false;
    }
    return put(at, &(uint32_t){0}, sizeof(uint32_t));
}

static bool build_stack(const struct elf_program *program, const struct arguments *arguments)
{
    const uint32_t random[] = {program_random(), program_random(), program_random(),
                               program_random()};
    uint32_t words_at = KERNEL_BASE - arguments->size, random_at = words_at - sizeof random;
    const uint32_t auxiliary[][2] = {
        {AT_PHDR, program->headers_address},
        {AT_PHENT, ELF_HEADER_ENTRY_SIZE},
        {AT_PHNUM, program->header_count},
        {AT_PAGESZ, PAGE_SIZE},
        {AT_ENTRY, program->entry},
        {AT_UID, USER_ID},
        {AT_EUID, USER_ID},
        {AT_GID, USER_ID},
        {AT_EGID, USER_ID},
        {AT_HWCAP, cpu_features()},
        {AT_CLKTCK, 100},
        {AT_SECURE, 0},
        {AT_RANDOM, random_at},
        {AT_NULL, 0},
    };
    uint32_t pointers = 1 + arguments->argument_count + 1 + arguments->variable_count + 1;
    uint32_t at = (random_at - sizeof auxiliary - pointers * sizeof(uint32_t)) & ~15u, offset = 0;

    current_process->trap->esp = at; /* set it first, so that the stack may grow down to it */
    return put(&at, &arguments->argument_count, sizeof(uint32_t)) &&
           put_pointers(&at, arguments, &offset, arguments->argument_count) &&
           put_pointers(&at, arguments, &offset, arguments->variable_count) &&
           put(&at, auxiliary, sizeof auxiliary) && put(&random_at, random, sizeof random) &&
           put(&words_at, arguments->words, arguments->size);
}

void exec(const struct cpio_entry *file, const struct elf_program *program,
          const struct arguments *arguments, bool unpaged)
{
    struct process *process = current_process;
    memory_unmap(process->space, 0, KERNEL_BASE);
    process->lock_flags = process->most_mapped = 0;
    descriptors_close(&process->descriptors, true);
    format(process->name, sizeof process->name, "%s", base_name(file->name));

    memset(process->tls, 0, sizeof process->tls);
    process_load_tls();
    process->fpu = FRESH_FPU_STATE;
    fpu_restore(&process->fpu);
    *process->trap = (struct trap_frame){.eip = program->entry,
                                         .eflags = FLAGS_WITH_INTERRUPTS,
                                         .cs = USER_CODE,
                                         .ds = USER_DATA,
                                         .es = USER_DATA,
                                         .ss = USER_DATA};

    if (!map_program(file->data, program, unpaged) || !build_stack(program, arguments))
        process_kill(process, SIGKILL, "out of memory while it was being loaded");
}
