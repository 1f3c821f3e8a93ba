/* Files, and shared memory, which is a file without a name. This folder is the page cache.
 *
 * A file has an address space that no CPU runs: byte n of the file is at its address n. So the
 * fault handler, eviction and the policy page a file just as they page a process. The file's own
 * page table says where each page is: in a frame, in a slot of the disk, or still as it was at
 * first.
 *
 * A process maps those same frames (mappings.h), and read() and write() map them too (transfer.h).
 * So each page exists once, and everybody sees the same contents. */
#pragma once

#include "mm/fault.h"
#include "mm/observe/events.h"

#define MAX_FILES      2000
#define MAX_FILE_SIZE  INT32_MAX
#define FILE_NAME_SIZE 272

/* Where read() and write() map a page. No program can map anything there, or next to it. */
#define TRANSFER_ADDRESS (USER_START - 2 * PAGE_SIZE)

struct file {
    struct space space;
    struct region at_first; /* the boot module that it began as, if any, and then zeroes */
    uint32_t size;
    bool changed; /* it may differ from at_first */

    /* A page of shared memory needs a slot only when it is evicted. A file's gets one when it is
     * first written, so that a full disk stops the writer and loses nothing. */
    bool is_memory;

    space_set mappers;       /* the processes that have ever mapped one of its pages */
    struct space *last_user; /* a policy sees this process as the owner of the file's pages */
    uint32_t first_touches[MAX_PROCESSES]; /* how many pages of shared memory each one has made */

    /* The file exists for as long as it has a name, is open or is mapped. */
    bool linked;
    unsigned opened;
    char name[FILE_NAME_SIZE];
    uint32_t mode;
    const char *module; /* the name of its boot module, or NULL */

    struct sleep_lock lock; /* read(), write() and truncation take turns */

    pte_t directory[USER_TABLES];
};

extern struct file *files[MAX_FILES];
extern unsigned files_end; /* all from here up are NULL */

#define for_each_file(each)                                                                        \
    for (struct file **place = files, *each; place < files + files_end; place++)                   \
        if ((each = *place))

static inline struct file *file_of_space(const struct space *space)
{
    return (struct file *)((char *)space - offsetof(struct file, space));
}

/* Returns NULL if the file has been removed. */
static inline struct file *file_of_page(page_t page)
{
    return files[(page >> PAGE_NUMBER_BITS) - FIRST_FILE_NUMBER];
}

/* Returns the process that counts as the owner of this space's pages. */
static inline struct space *process_behind(struct space *space)
{
    if (!is_file_space(space))
        return space;
    struct space *user = file_of_space(space)->last_user;
    return user->directory ? user : current_space;
}

/* The file's page that a region has at an address. */
static inline uint32_t file_page_at(const struct region *region, uint32_t address)
{
    return region->first_page + (address - region->start) / PAGE_SIZE;
}

/* Files leave an eighth of the disk, up to 1 MiB, for the pages of the processes that write them.
 */
static inline uint32_t slots_kept_from_files(uint32_t all_slots)
{
    return MIN(all_slots / 8, 256);
}

static inline bool is_past_end(const struct file *file, uint32_t page)
{
    return page >= page_up(file->size) / PAGE_SIZE;
}

/* Creates a file and opens it. It starts with these bytes, or with zeroes if `bytes` is NULL.
 * Returns NULL if there is no room for another file. */
struct file *file_create(const uint8_t *bytes, uint32_t size);

bool space_maps_file(const struct space *space, const struct file *file);

/* Frees the file and its pages, unless it has a name, is open or is mapped. */
void file_free_if_unused(struct file *file);

static inline void file_close(struct file *file)
{
    file->opened--;
    file_free_if_unused(file);
}

/* For the observers: see page_file_name(). */
const char *file_name_of_page(uint64_t number);
