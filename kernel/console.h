/* Where the kernel's output goes, and where the programs' typed or piped input comes from. */
#pragma once

#include "lib/output.h"

#define INPUT_DELIVERY 16384 /* the most bytes that the host sends at once */

/* Starts a line that the trap14 command also keeps for --json. */
#define NOTICE "trap14: notice: "

void console_init(void);

/* If a program's output ends in the middle of a line, this starts a new line for the kernel. */
void console_fresh_line(void);

/* Explains something that a program cannot learn from an error number, once in a run. */
#define LOG_ONCE(text)                                                                             \
    do {                                                                                           \
        static bool logged;                                                                        \
        if (!logged) {                                                                             \
            console_fresh_line();                                                                  \
            print("trap14: " text "\n");                                                           \
        }                                                                                          \
        logged = true;                                                                             \
    } while (0)

/* Asks the host for input, and does not wait. Returns -1 if the host has not answered yet.
 * Otherwise it stores the bytes in the ring buffer, starting at `position`, and returns their
 * number. That number is 0 at the end of the input. */
int32_t console_receive(char *ring, uint32_t ring_size, uint32_t position);
bool console_awaits_input(void);
