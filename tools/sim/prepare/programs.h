/* Finds the program that a command names, and checks that the kernel can run it. */
#pragma once

#include "lib/base.h"

#define HOW_TO_COMPILE                                                                             \
    "  i686-linux-gnu-gcc -static -O2 -o program program.c\n"                                      \
    "(Debian packages gcc-i686-linux-gnu and libc6-dev-i386-cross), or with gcc -m32 -static."

/* Their names, in order. Call bundled_read() before anything else in this file but suggestion(). */
extern char **bundled_programs;
void bundled_read(const char *initrd);

/* Whether "sort" or "bin/sort" is one of them. */
bool is_bundled(const char *typed);

/* Whether the name ends as that of a C or C++ file does. */
bool is_source_name(const char *path);

/* Refuses a program or a file that stands among the options without a key. */
void refuse_stray_program(char **words);

/* Adds the program and its arguments to the guest's files, and returns the run= word for them.
 * If command[0] is a source file, `compiled` is the program that was made from it. */
char *program_add(char **command, const char *compiled);

/* For a message about a mistyped name: the nearest of the names, or else the list of them all. */
const char *suggestion(const char *typed, char **names, const char *before_list);
