/* Torture's "crowd" mode: many processes use the same few files at the same time. */
#pragma once

#include "user/torture/model.h"

#define MAX_CROWD 32

/* Divides the steps among that many new processes, waits for them, and checks what they left. */
void run_crowd(uint32_t processes, uint32_t steps);
