/* Counts the faults of each source line and each object, for `trap14 profile`. It only watches: it
 * touches no page that the program would not have touched. docs/profile.md says how it works. */
#pragma once

/* Before the frames are set aside, and after that. Neither does anything without profile=. */
void profile_reserve_memory(void);
void profile_start(void);

/* Writes the counts to the event log. */
void profile_report(void);
