/* Torture's signal handlers. */
#pragma once

#include "user/torture/model.h"

/* Adds 0 to a word, which must raise this signal once. The handler then repairs the cause. */
void touch_and_repair(uint32_t *word, int signal, int cause, void (*repair)(void *address));

/* Touches a page of the arena that is unmapped or protected. The handler makes it accessible. */
void fault_on_purpose(void);

/* Asks for a signal that can come at any moment. Its handler returns at once. */
void set_alarm(void);
void cancel_alarm(void);
