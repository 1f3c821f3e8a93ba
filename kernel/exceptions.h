/* The handlers for the page fault and for the CPU's other exceptions. */
#pragma once

#include "kernel/cpu/sleep.h"
#include "kernel/cpu/trap.h"

void exceptions_init(void);

/* The two handlers, for a subsystem that takes a trap over and passes some cases on. */
MAY_SLEEP void page_fault(struct trap_frame *trap);
void other_exception(struct trap_frame *trap);
