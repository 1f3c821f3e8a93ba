/* A log that the whole crowd appends to with writev, and reads with readv. */
#pragma once

#include "user/torture/model.h"

void records_init(void);            /* before the first fork */
void records_join(uint32_t member); /* in each new process */

void append_record(void);
void read_record(void);

/* Reads the rest of the log, and checks that every record was read exactly once. */
void records_finish(void);
