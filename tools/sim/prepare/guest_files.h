/* The files that one run adds to the bundled ones: programs, their arguments and their input. */
#pragma once

#include "lib/cpio.h"

#define OUR_FOLDER ".trap14/"
#define MOST_FILES_MIB                                                                             \
    900 /* they all lie in the guest's RAM, of which the kernel uses 1000 MiB                      \
         */

/* Reads a whole file of the host. The result has no name yet. */
struct cpio_entry host_file_read(const char *path);
bool host_file_exists(const char *path);
bool is_regular_file(const char *path);
const char *last_component(const char *path);

/* Adds the file under that name. Two different files with one name are bad_input(). */
const struct cpio_entry *guest_file_add(const char *name, struct cpio_entry file);
const struct cpio_entry *guest_file_named(const char *name);
unsigned guest_file_count(void);

/* Writes them all as a cpio archive in the "newc" format. */
void guest_files_write(const char *path);
