/* The one reader of reference strings and trace files, for `trap14 sim` and `trap14 run`. */
#pragma once

#include "lib/references.h"

/* Opens what refs= or trace= names ("-" is standard input), to be read as pagesize= and format=
 * say. Here and below, anything unreadable, ambiguous or too large is bad_input(). */
void trace_open(void);

/* The index of a page, which gets the next one if it is new. Call it between trace_open() and the
 * first trace_read() for the pages that start in memory. */
uint32_t trace_page_index(struct page_name page);

/* Returns how many items *references now points at, valid until the next call; 0 at the end. Pages
 * are indexed from 0 in the order in which they first appear. Every batch but the last has at least
 * TRACE_SHORT items, so a shorter first batch is the whole trace. */
#define TRACE_SHORT 1024
size_t trace_read(const reference_t **references);

/* Whether the trace may hold items that are no accesses: under tick=marked, or in a recording of
 * version 2. Known after trace_open(). */
bool trace_has_marks(void);

/* Of the pages read so far. */
uint32_t trace_page_count(void);
uint64_t trace_page_number(uint32_t index);
uint32_t trace_page_process(uint32_t index);
bool trace_has_processes(void);
enum page_style trace_page_style(void);

/* 0 unless the trace holds addresses. */
uint32_t trace_page_size(void);

/* Whether each address is written as a page and an offset. */
bool trace_has_offset_column(void);

/* The offsets in their pages of the accesses that have been read, up to LISTED_REFERENCES of them.
 * Later batches add to the same array. NULL unless the trace holds addresses. */
const uint32_t *trace_offsets(void);
uint32_t trace_offset_count(void);

/* After the last batch: one line that says how the file was read. NULL for refs=. */
const char *trace_description(void);

/* For translate: these take the place of trace_open() and trace_read(), and give each address as it
 * was written. Numbers with and without 0x or 0b may then stand side by side. */
struct address_batch {
    size_t count;
    const uint64_t *addresses;
    const uint32_t *processes;
    const reference_t *kinds;
};

void trace_open_addresses(void);
bool trace_read_addresses(struct address_batch *addresses);
bool trace_is_decimal(void);

/* Reads the whole trace and writes it as a packed string for the kernel. Returns its length. */
uint32_t trace_pack(const char *path);

/* Turns what the kernel wrote on CHANNEL_RECORDING into a text trace. */
void trace_save_recording(const char *raw_path, const char *trace_path);
