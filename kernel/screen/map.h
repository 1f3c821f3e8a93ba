/* The screen's map of the frames, with its legend. */
#pragma once

#include "mm/observe/steps.h"

#define MAP_TOP    2
#define MAP_ROWS   16
#define LEGEND_ROW (MAP_TOP + MAP_ROWS)

/* Where a frame gets one character, whether that is its owner rather than its bits. */
extern bool map_shows_owners;

void map_note_step(const struct step *step);
void map_note_victim(frame_t frame);
void draw_map(void);
