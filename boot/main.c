/* The start-up sequence, from the lowest layer to the highest. */
#include "boot/multiboot.h"
#include "drivers/pic.h"
#include "drivers/pit.h"
#include "kernel/console.h"
#include "kernel/cpu/segments.h"
#include "kernel/cpu/trap.h"
#include "kernel/exceptions.h"
#include "kernel/finish.h"
#include "kernel/memory_manager.h"
#include "kernel/process.h"
#include "kernel/syscall/dispatch.h"
#include "kernel/time/clock.h"
#include "kernel/user_mode.h"
#include "kernel/workload.h"

/* Each policy registers itself from a constructor; linker.ld gathers them. */
extern void (*const constructors_start[])(void), (*const constructors_end[])(void);

static void read_options(void)
{
    size_t count = ((uint32_t)constructors_end - (uint32_t)constructors_start) / sizeof(void *);
    for (size_t i = 0; i < count; i++)
        constructors_start[i]();

    options_init();
    char *line = multiboot_command_line();
    for (char *word = next_word(&line, '"'); word; word = next_word(&line, '"'))
        option_parse(word, FOR_KERNEL);
    memory_check_options();
}

/* Called from entry.S. */
_Noreturn void kernel_main(uint32_t magic, uint32_t information, pte_t *first_directory)
{
    console_init();
    stop_handler = stop_early;
    segments_init();
    traps_init();
    exceptions_init();
    pic_init();

    multiboot_init(magic, information);
    read_options();
    multiboot_hand_over();
    clock_init();
    memory_open(first_directory);
    workload_prepare();
    memory_start();

    syscalls_init();
    user_mode_init();
    workload_start();
    finish(processes_wait_for_all());
}
