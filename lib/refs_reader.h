/* Reads a typed list of pages, one item at a time: 7,0,1w  [a b cw]  1..100  0172327103  1:5,2:5w
 * 1 2 | 3  0x17ca,2362H. It serves the kernel, when that is booted by hand, and short lists in
 * options. On the host, refs= goes to the reader of trace files, which takes more. */
#pragma once

#include "lib/references.h"

struct refs_item {
    enum reference_kind kind;
    struct page_name page; /* its number is as written, so it may be an address */
    enum page_style style;
    bool has_minus;
};

struct refs_reader {
    /* The caller sets these. */
    const char *text, *end;
    const char *name;   /* for messages, as in "preload="; NULL: "the reference string" */
    bool whole_numbers; /* a lone 12345 is one page, never five */
    bool allows_minus;  /* as a list of times does */

    /* What has been read so far. */
    enum page_style style; /* of the first page, or hex if any is */
    uint32_t count;        /* items as written: a range is one */
    bool has_pages, has_processes, unseparated;

    struct refs_item item;
    uint64_t range_end;
};

/* Returns false at the end. A malformed or empty string is bad_input(). */
bool refs_read(struct refs_reader *reader, struct refs_item *item);

/* Whether a word that is the whole string has one page in each digit or letter. Numbers up to 9999
 * stay whole, unless they start with 0, and so does a letter that is marked as a write. */
bool is_unseparated(const char *word, size_t length);
