/* The screen's map of the frames, with its legend. */
#pragma once

#include "mm/observe/steps.h"

#define MAP_TOP    2
#define MAP_ROWS   16
#define LEGEND_ROW (MAP_TOP + MAP_ROWS)

/* If each frame gets only one character, this chooses between its owner and its R and M bits. */
extern bool map_shows_owners;

void map_note_step(const struct step *step);
void map_note_victim(frame_t frame);
void draw_map(void);
