/* Starts a program in the running process. */
#pragma once

#include "kernel/cpu/sleep.h"
#include "lib/cpio.h"
#include "lib/elf.h"

#define ARGUMENT_BYTES (128 * 1024)

/* The strings of argv and then those of the environment. Each ends with a NUL. */
struct arguments {
    uint32_t argument_count, variable_count, size;
    char words[ARGUMENT_BYTES];
};

/* All processes share one buffer. Filling it can sleep, so it has a lock. Returns NULL if the
 * process is killed while it waits for the lock. */
MAY_SLEEP struct arguments *arguments_acquire(void);
void arguments_release(void);

/* Returns NULL if the file can run, and otherwise the reason why it cannot. */
const char *program_read(const struct cpio_entry *file, struct elf_program *program);

/* Replaces the address space, the registers and the name of the process. It loads none of the
 * program's pages, since each is loaded when it faults. It destroys the old program first, so if it
 * fails it kills the process. */
MAY_SLEEP void exec(const struct cpio_entry *file, const struct elf_program *program,
                    const struct arguments *arguments, bool unpaged);

/* Returns random bytes for a program. They are derived from seed=. */
uint32_t program_random(void);
