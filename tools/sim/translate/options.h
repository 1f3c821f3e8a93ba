/* The options that only translate has. It takes the others, such as tlb=, from lib/options.h. */
#pragma once

#include "lib/options.h"

enum entry_format {
    ENTRY_I386,
    ENTRY_VALID_TOP,
};

extern struct translate_options {
    uint32_t entry_bytes, physical_bits;
    char *index_bits, *mapped;
    char *map, *page_table, *free_frames;
    char *segments, *segment_table;
    char *dump;
    uint32_t root, entry_format;
    char *tlb_preload, *tlb_table;
    char *tlb_hit, *fault_rate;
} given;

/* Parses the words, and refuses options that do not go together. */
void translate_options_read(char **words);

static inline bool has_segments(void)
{
    return given.segments || given.segment_table;
}

static inline bool has_page_table(void)
{
    return given.map || given.page_table || given.free_frames;
}
