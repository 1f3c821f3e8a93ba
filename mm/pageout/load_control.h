/* Load control: a process runs only while its working set fits beside those of the others. */
#pragma once

#include "mm/frame.h"

/* Call on the way to ring 3. Now and then it measures the working set, and it may swap the process
 * out whole, sleep until its turn comes, and prepage it. */
MAY_SLEEP void load_control_checkpoint(struct space *space);

/* In an exact run, time stands still while a process spins. This ends that process's turn. */
void load_control_note_spinning(const struct space *space);

/* A process competes for frames from its start to its end, except while it waits for a child. */
void load_control_start(const struct space *space);
void load_control_set_competing(const struct space *space, bool competing);
