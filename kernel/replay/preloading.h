/* Puts the pages of a starting state into real frames, and maps them with real PTEs. */
#pragma once

/* Call it as process 0, once every replayer has mapped its pages. */
void preload_frames(void);
