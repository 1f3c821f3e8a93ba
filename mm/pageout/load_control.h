/* Load control: a process runs only while its working set fits beside those of the others. */
#pragma once

#include "mm/frame.h"

/* Call this before each return to ring 3. At the end of each window, it measures the process's
 * working set. It may then swap the whole process out, sleep until the process may come back, and
 * prepage it. */
MAY_SLEEP void load_control_checkpoint(struct space *space);

/* In an exact run, virtual time stops while a process spins in a loop that takes no traps. Call
 * this for such a process, so that it makes room for one that is swapped out. */
void load_control_note_spinning(const struct space *space);

/* A process competes for frames from its start to its end, except while it waits for a child. */
void load_control_start(const struct space *space);
void load_control_set_competing(const struct space *space, bool competing);
