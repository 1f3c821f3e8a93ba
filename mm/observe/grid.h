/* What the frame table holds, cell by cell. table.c lays it out. */
#pragma once

#include "mm/observe/events.h"

#define FEW_FRAMES 32 /* table=auto prints no more */

/* In the order in which they are printed. */
enum row_kind {
    ROW_ADDRESS,
    ROW_REFERENCE,
    ROW_OFFSET,
    ROW_FRAME,
    ROW_STATE,
    ROW_FAULT,
    ROW_VICTIM,
    ROW_WRITEBACK,
    ROW_TICK,
    ROW_RESIDENT,
    ROW_DISTANCE,
    ROW_SET_SIZE,
    ROW_SET,
    ROW_IN_FRAME,
    ROW_PHYSICAL,
    ROW_TLB_SET,
    ROW_TLB,
    ROW_TLB_ENTRY,
    ROW_TIME,
    ROW_KINDS,
};

struct row {
    enum row_kind kind;
    uint32_t index; /* the frame, or the place in the working set */
};

/* Such as ">7*": the hand, a page, and marks that hang to the right of the column. */
struct cell {
    bool has_hand;
    char text[LABEL_SIZE], marks[3];
};

extern struct grid {
    uint32_t column_count, references;
    uint32_t row_counts[ROW_KINDS];
    bool shows_r, shows_m, shows_hand;
} grid;

#define for_each_row(row)                                                                          \
    for (struct row row = {0}; (row).kind < ROW_KINDS; (row).kind++)                               \
        for ((row).index = 0; (row).index < grid.row_counts[(row).kind]; (row).index++)

/* Refuses a show= that names anything but rows. */
void check_rows_to_show(void);

/* Call the first at start-up, and the second when the history is complete. */
void grid_start(void);
void grid_arrange(void);

void row_name(struct row row, char *text, size_t size);
struct cell cell_at(struct row row, uint32_t place); /* the column's, from 0 */
