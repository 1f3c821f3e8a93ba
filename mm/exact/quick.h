/* A quick recording, for trap14 compare. Under quick=N, a run is exact for N references. After
 * that, the few pages that were used last stay accessible, so a loop over them does not trap. At
 * each trap, their R and M bits say which of them were used since the last trap.
 *
 * The bits do not say how often a page was used, or in which order. docs/exact.md describes what
 * that costs in accuracy. */
#pragma once

#include "mm/fault.h"

/* Returns true if it has recorded and served the trap. Otherwise the page-fault handler must, as in
 * any exact run. Time is counted in references, so no reference may be skipped while time matters:
 * that is, while another process waits for its turn or a timer is set. */
bool quick_serve_trap(const struct fault *fault, bool time_matters);

/* Records and hides the accessible pages. */
void quick_hide_pages(void);

/* The program has asked for the time. Stops the run if it does that often. */
void quick_note_clock_reading(void);

/* Adds to the result what the host needs to know about the recording. */
void quick_result_fields(void);
