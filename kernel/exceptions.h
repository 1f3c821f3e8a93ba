/* The handlers for the page fault and for the CPU's other exceptions. */
#pragma once

void exceptions_init(void);
