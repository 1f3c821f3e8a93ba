/* Made-up files, for the rules of lab 9. */
#pragma once

#include "labs/rules/stage.h"
#include "mm/file/file.h"

#define HERE       0x20000000u
#define THERE      0x30007000u
#define FILE_PAGES 6 /* the last has one byte */

extern struct file *file, *other_file;

/* What goes wrong in the rest of the kernel. */
extern enum mishap {
    NOTHING,
    NO_KERNEL_PAGE,
    NO_FRAME_AT_ALL,
    PAGE_EVICTED,
    PAGE_EVICTED_AND_NO_FRAME,
    READ_FAILS,
    DISK_GIVEN_UP,
} mishap;

/* A new scene. Each page of the file is painted in its own colour; the other file is zeroes. */
void new_files(void);
uint32_t colour(uint32_t page);

/* Maps a part of the file, for reading and writing. */
void map(struct space *space, uint32_t address, uint32_t first_page, uint32_t pages, bool shared);

/* NULL unless that page of the file has a frame. */
struct frame *frame_of(uint32_t page);
