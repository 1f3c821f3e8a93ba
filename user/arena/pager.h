/* A pager in user space. An arena is an array of pages that is stored in a file. Only a few of its
 * pages are in memory at once, but the program uses it like any other memory. Only one arena is
 * open at a time. */
#pragma once

#include "user/lib/workload.h"

#define ARENA_MOST_FRAMES 256

/* Opens an arena that has `pages` pages, and returns its address. Page n of the arena is page n of
 * the file. The file may have any length, and the arena holds zeroes past its end.
 *
 * At most `frames` pages are in memory at once, and Clock chooses the victims. `frames` is from 2
 * to ARENA_MOST_FRAMES. */
struct page *arena_open(int file, uint32_t pages, uint32_t frames);

/* Writes the modified pages to the file. They stay in memory. */
void arena_sync(void);

/* Writes the modified pages too. Then it removes the arena and its signal handler. The file stays
 * open. */
void arena_close(void);
