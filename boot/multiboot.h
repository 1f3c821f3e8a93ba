/* What the boot loader hands over: a command line, modules and a map of memory. */
#pragma once

#include "lib/base.h"

/* Takes what the loader left in %eax and %ebx. */
void multiboot_init(uint32_t magic, uint32_t information);

/* Returns a copy of the options on the command line. */
char *multiboot_command_line(void);

/* Gives the largest free range of RAM to the memory manager, and turns the modules into files. */
void multiboot_hand_over(void);
