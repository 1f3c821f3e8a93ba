/* The live screen of screen=on. Without that option, these functions do nothing. */
#pragma once

/* Call after observers_start(). */
void screen_start(void);

/* Shows the last picture of the run until a key is pressed, and then shows the log. */
void screen_finish(unsigned status);
