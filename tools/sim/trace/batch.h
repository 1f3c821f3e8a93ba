/* The last stage: from rows to numbers, and from numbers to the indexes of pages. */
#pragma once

#include "lib/references.h"
#include "tools/sim/trace/layout.h"

#define BATCH_SIZE 4096

struct batch {
    size_t count;
    uint64_t numbers[BATCH_SIZE];       /* as written: addresses or page numbers */
    uint32_t processes[BATCH_SIZE];     /* if the trace names any */
    reference_t references[BATCH_SIZE]; /* only the kinds, until they are indexed */
};

/* values.c: queues the references of the head. A row that breaks the layout is bad_input(). */
void values_start(void);

/* Fills the batch, unless the trace ends first. */
void values_read(struct batch *batch);

/* plain_lines.c: the fast way, for lines as programs write them. Call it at the start of a line. It
 * stops when the batch is full, near the end of the window, or at the first line that is not plain,
 * which it leaves to rows.c. It refuses nothing. */
void read_plain_lines(struct batch *batch);

/* large_pages.c: takes the place of values_read() for a recording that is read with pages larger
 * than its own. It leaves out each X line after which a part of the large page still exists. */
void large_pages_start(void);
void large_pages_read(struct batch *batch);

/* repeat.c: call repeat_fill() after each values_read(). Once the trace has ended, it fills the
 * batch with the repeats. */
void repeat_start(void);
void repeat_fill(struct batch *batch);

/* page_index.c */
void page_index_clear(void);

/* For a trace without processes: adds the index of page numbers[i] to references[i]. */
void page_index_apply(const uint64_t *numbers, reference_t *references, size_t count);
