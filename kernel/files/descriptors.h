/* File descriptors. A descriptor that dup or fork makes refers to the same open file as the
 * original, so the two share one position. */
#pragma once

#include "kernel/files/folder.h"
#include "lib/cpio.h"

#define MAX_DESCRIPTORS 64

#define O_WRONLY      01
#define O_RDWR        02
#define O_ACCESS_MODE 03
#define O_APPEND      02000
#define O_NONBLOCK    04000
#define O_ASYNC       020000
#define O_DIRECT      040000
#define O_NOATIME     01000000
#define O_CLOEXEC     02000000
#define O_SYNC        04010000 /* it includes the bit of O_DSYNC */
#define O_PATH        010000000

struct open_file {
    struct node node;
    uint32_t flags, position;
    unsigned users;
};

static inline bool is_open_to_read(const struct open_file *open)
{
    return !(open->flags & O_WRONLY);
}

static inline bool is_open_to_write(const struct open_file *open)
{
    return (open->flags & O_ACCESS_MODE) == O_WRONLY || (open->flags & O_ACCESS_MODE) == O_RDWR;
}

struct descriptors {
    struct open_file *open[MAX_DESCRIPTORS];
    bool close_on_exec[MAX_DESCRIPTORS];
};

/* Opens descriptors 0, 1 and 2. If `input` is NULL, standard input comes from the host, or is
 * empty. */
void descriptors_init(struct descriptors *table, const struct cpio_entry *input);
void descriptors_copy(struct descriptors *to, const struct descriptors *from);
void descriptors_close(struct descriptors *table, bool only_close_on_exec);

/* Returns NULL if the descriptor is not open. */
struct open_file *descriptor_get(const struct descriptors *table, uint32_t number);

unsigned descriptors_left(const struct descriptors *table);

/* Both make a descriptor with the lowest free number, and return it. They return -1 if no number is
 * free. The second considers only the numbers from `lowest` up. */
int descriptor_open(struct descriptors *table, struct open_file file);
int descriptor_share(struct descriptors *table, struct open_file *file, uint32_t lowest);

void descriptor_close(struct descriptors *table, uint32_t number);
