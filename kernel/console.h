/* Where the kernel's output goes, and where the programs' live input comes from. */
#pragma once

#include "lib/output.h"

#define INPUT_DELIVERY 16384 /* the most bytes that the host sends at once */

/* Starts a line that the trap14 command also keeps for --json. */
#define NOTICE "trap14: notice: "

void console_init(void);

/* Ends a line that a program left open, so that the kernel's next message starts its own. */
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

/* Asks the host for input, and does not wait. If it has answered, stores the bytes in a ring, from
 * a position on, and returns how many: 0 at the end of the input. Otherwise returns -1. */
int32_t console_receive(char *ring, uint32_t ring_size, uint32_t position);
bool console_awaits_input(void);
