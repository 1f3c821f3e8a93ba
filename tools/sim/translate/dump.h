/* dump=FILE: physical memory, either as raw bytes or as lines such as "page 3: 7f a1 ...". */
#pragma once

#include "lib/base.h"

extern struct dump {
    bool is_homework;    /* it has the pages of 32 bytes of OSTEP's multi-level homework */
    uint64_t *addresses; /* of its lines such as "Virtual Address 611c:" */
    size_t address_count;
} dump;

/* Opens the file, and sets the options that it implies. Call it before geometry_settle(). */
void dump_open(void);

/* Call after geometry_settle(). Refuses a geometry that does not suit the dump. */
void dump_check(void);

/* Reads a little-endian number of up to 8 bytes. Returns false if the dump lacks any of them. */
bool dump_read(uint64_t address, unsigned size, uint64_t *number);

/* dump_text.c, for dump.c. */
struct text_dump {
    uint32_t page_size;
    bool has_root;
    uint32_t root;
};

struct text_dump text_dump_read(const char *path);
bool text_dump_byte(uint64_t address, uint8_t *byte);
