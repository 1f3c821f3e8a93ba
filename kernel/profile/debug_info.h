/* What the host has read from the programs' debugging information. It comes in the boot file that
 * profile= names, which is made of 32-bit words and starts with a struct debug_header.
 * tools/trap14/profile/boot_file.py writes it, and so does the web page. */
#pragma once

#include "lib/cpio.h"

#define DEBUG_INFO_MAGIC 0x31343154 /* "T141" */

typedef uint32_t text_t; /* the offset in the file of a string that ends with a NUL */

struct debug_table {
    uint32_t offset, count;
};

struct debug_header {
    uint32_t magic;
    struct debug_table lines, programs;
};

/* A line_t is an index into the table of lines. Line 0 stands for no line of the program's own. */
typedef uint32_t line_t;
#define NO_LINE 0

struct debug_line {
    text_t file;
    uint32_t number;
    text_t function;
};

/* The rows of these four tables are in the order of their first word, which is an address. */
struct debug_program {
    text_t name; /* of its boot file */
    struct debug_table code, frames, globals, allocations;
};

/* A row of `code` or of `frames` holds from its address up to that of the next row. */
struct code_row {
    uint32_t address;
    line_t line;
};

/* How to find the caller. A function's frame ends just above its return address. */
struct frame_row {
    uint32_t address;
    enum frame_base {
        BASE_UNKNOWN, /* the function is assumed to keep a frame pointer */
        BASE_ESP,
        BASE_EBP,
        BASE_OUTERMOST, /* it has no caller */
    } base;
    int32_t end;       /* from the base */
    int32_t saved_ebp; /* from the frame's end; 0 if EBP still has the caller's value */
};

struct global_row {
    uint32_t address, size;
    text_t name;
};

#define CALL_SIZE 5 /* the bytes of a call instruction */

/* A call of malloc or one of its relatives. Arguments are numbered from 1, and 0 means none. */
struct allocation_row {
    uint32_t address, file_offset, target;
    uint32_t size_argument, count_argument;
    uint32_t result_argument; /* for posix_memalign; the others return the block */
};

void debug_info_open(const struct cpio_entry *file);

const char *debug_text(text_t text);
const struct debug_line *debug_line(line_t line);
uint32_t debug_line_count(void);

/* The programs are numbered from 0. Returns NULL after the last. */
const struct debug_program *debug_program(uint32_t number, const struct cpio_entry **file);

/* The program that the running process runs, or NULL if there is no information about it. */
const struct debug_program *running_program(void);

const struct allocation_row *allocation_rows(const struct debug_program *program);

/* Each of these finds what the program has at an address. */
line_t line_at(const struct debug_program *program, uint32_t address);
const struct frame_row *frame_at(const struct debug_program *program, uint32_t address);
const struct global_row *global_at(const struct debug_program *program, uint32_t address);
const struct allocation_row *allocation_at(const struct debug_program *program, uint32_t address);
