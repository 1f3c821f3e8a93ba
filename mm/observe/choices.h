/* For the page's Test yourself: all that the policy saw each time that it chose a victim. */
#pragma once

/* Writes a "choice" event for each of the first evictions. docs/events.md has its form. */
void choices_start(void);
