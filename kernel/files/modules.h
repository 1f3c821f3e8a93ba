/* The boot modules, with their original contents. Programs see them as files, through folder.h. */
#pragma once

#include "lib/cpio.h"

#define MAX_BOOT_FILES 1024

/* The name and the contents are not copied. */
void files_add(struct cpio_entry file);

/* Returns NULL if there is no such module. A leading "/" or "./" is ignored. If two modules have
 * the same name, this finds the later one. */
const struct cpio_entry *file_find(const char *path);

/* Works like file_find(), but also looks in bin/. */
const struct cpio_entry *program_find(const char *path);

/* Writes the names of the programs in bin/, with a space before each. */
void list_programs(char *text, size_t size);

const char *base_name(const char *path);
const char *without_root(const char *path);

/* Returns a number from 1 to MAX_BOOT_FILES. */
uint32_t file_number(const struct cpio_entry *file);
