/* Functions for the programs that check themselves: reading arguments, getting memory, checking
 * pages and reporting a failure. */
#pragma once

#include "user/lib/user.h"

#define WORDS_PER_PAGE (PAGE_SIZE / sizeof(uint32_t))
#define MAX_PAGES      655360u /* 2.5 GiB */

struct page {
    uint32_t words[WORDS_PER_PAGE];
};

/* An optional argument. Its value starts as the default. */
struct parameter {
    const char *name, *help;
    uint32_t value, least, most;
    const char *choices; /* "rows|columns": the value is the position of the word given */
};

/* Fills in the parameters in order, or shows the usage and exits. */
void read_arguments(char **argv, const char *purpose, struct parameter *parameters, size_t count);

/* Says what went wrong, after the program's name, and exits with status 1. */
_Noreturn void fail(const char *pattern, ...) PRINTF_LIKE(1, 2);

/* Maps pages of zeroes. None of them is resident yet. */
void *map_pages(uint32_t count);

/* A stamp is a few words that are spread over a page. They hold the page's number and its version,
 * which is how often it has been written. A page of version 0 has never been written. */
void stamp(struct page *pages, uint32_t number, uint32_t version);
void check_stamp(const struct page *pages, uint32_t number, uint32_t version);
