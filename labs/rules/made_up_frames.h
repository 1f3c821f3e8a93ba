/* While a drill is on, a policy's questions about frames are answered from this table. */
#pragma once

#include "labs/rules/drill.h"

extern struct table made_up;
extern struct made_up_frame *made_up_frames; /* those of made_up, unless a rule needs more */
extern bool drill_is_on;

/* Since the hook began. Too many mean an endless loop. */
extern uint32_t questions_asked;
