/* The count of faults and the resident sets over the whole run, for the charts. */
#pragma once

void levels_start(void);

/* Writes the "levels" event. docs/events.md has its form. */
void levels_write(void);
