/* Tells the event log which process and which region each of a program's pages belongs to. */
#pragma once

void region_log_start(void);
