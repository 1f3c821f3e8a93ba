/* For the chart of pages against time, when a run has too many hits or faults to draw one by one.
 * A sample of them would turn a regular sweep into noise, so these count every one. */
#pragma once

#include "mm/observe/steps.h"

void density_start(void);

/* Takes every hit and every fault. */
void density_add(const struct step *step);

/* Writes the "density" and "close_up" events. docs/events.md has their form. */
void density_write(void);
