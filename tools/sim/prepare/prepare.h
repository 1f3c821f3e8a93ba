/* Prepares a run of the kernel. The trap14 command and the web page both call this code, so they
 * read the same options and files in the same way, and refuse them with the same message.
 * docs/simulator.md describes each request and its reply. Lists of words end with NULL. */
#pragma once

#include "lib/base.h"

/* requests.c: serves a request such as --prepare. Returns false if there is no such request. */
bool prepare_serve(const char *name, int count, char **arguments);

/* prepare.c: checks the options, and writes the files that the kernel needs to a cpio archive. */
void prepare_run(const char *archive, char **arguments);

/* Puts one file in an archive of its own, and replies with the option that names it. */
void prepare_file(const char *archive, const char *key, const char *path);

/* plan.c: chooses the RAM and the swap for a prepared run, and gives its final options. */
void plan_machine(uint64_t module_bytes, uint64_t references, uint64_t pages, char **arguments);
void plan_recording(char **words);

/* pasted.c: reads options that were typed or pasted as one text, where no shell has split them. */
void split_options(const char *text);
void split_if_options(const char *text);
void split_problem(const char *text); /* a trap14 translate command, or its options */

/* named_files.c: which files the options name, and what kind of file one is. */
void list_named_files(char **words);
void identify_file(const char *path);
