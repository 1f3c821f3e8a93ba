/* The names of files. There is one top folder, which starts with the boot modules in it. There are
 * also the few paths that C libraries rely on: /tmp, /dev/shm, /dev/null, /dev/zero and
 * /proc. A function that returns a number returns 0, or minus an error number. */
#pragma once

#include "kernel/files/pipe.h"
#include "kernel/files/proc.h"
#include "kernel/streams.h"
#include "mm/file/file.h"

#define PATH_SIZE    512
#define LONGEST_NAME 255 /* of one part of a path */
#define TOP_FOLDER   ""

enum node_kind {
    NODE_STREAM, /* has no name; see kernel/streams.h */
    NODE_FILE,
    NODE_FOLDER,
    NODE_NULL,
    NODE_ZERO,
    NODE_PROC,
    NODE_PIPE,
};

/* What a path or a descriptor refers to. */
struct node {
    enum node_kind kind;
    struct file *file; /* NULL unless it is a NODE_FILE */
    union {
        const char *folder; /* its name, such as "tmp/" */
        enum stream stream;
        struct proc_node proc;
        struct pipe *pipe;
    };
};

/* Turns a path that starts in a folder into a name, which starts at the top and has no "." or "..".
 * For example, "../dev//shm/./a" in the folder "tmp/" has the name "dev/shm/a". All the other
 * functions take such names. */
int32_t folder_resolve(const char *folder, const char *path, char name[PATH_SIZE]);

int32_t folder_find(const char *name, struct node *found);

/* Nothing may have this name yet. */
int32_t folder_create(const char *name, uint32_t mode, struct node *made);

int32_t folder_remove(const char *name);
int32_t folder_rename(const char *from, const char *to);

/* This is true of the bundled programs, and of the files that the trap14 command adds for
 * itself. */
bool file_is_read_only(const struct file *file);

/* A program runs from its boot module. So this fails if the file was changed or removed. */
int32_t folder_allows_exec(const char *name);

/* Call when every process has ended. */
void folder_remove_all(void);
