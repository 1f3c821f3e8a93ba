/* Tells what happened in words, for narrate=on and for the screen. */
#pragma once

#include "mm/observe/steps.h"

void narration_start(void);

/* Such as "page 2 replaces modified page 7 in frame 0". */
void describe_step(const struct step *step, char *text, size_t size);

#define STORY_SIZE 224
