/* The things that one torture process does to its own memory. Each picks its own target. */
#pragma once

#include "user/torture/model.h"

#define READ_WRITE (PROT_READ | PROT_WRITE)

struct span {
    uint32_t first, end;
};

extern struct random dice;
extern int own_file;

uint32_t roll(uint32_t limit);
struct pattern any_pattern(void);
struct span any_span(uint32_t longest, uint32_t limit);
size_t size_of(struct span span);
void expect_result(const char *call, long result, long wanted);

/* Creates a file that has no name, and returns its descriptor. */
int make_file(uint32_t pages);
void *map_anywhere(uint32_t pages, int flags, int file);

void read_somewhere(void);
void write_somewhere(void);
void sweep(void);
void read_file_into_memory(void);
void print_from_memory(void);

void map(void);
void unmap(void);
void remap(void);
void protect(void);
void discard(void);
void move_break(void);

/* Tries to lock a page; until unlock(), remap() and discard() do nothing. */
void lock(void);
void unlock(void);

/* Unmaps or protects a page and touches it, so the kernel must kill us. If it returns, that
 * failed. */
void touch_forbidden_page(void);
