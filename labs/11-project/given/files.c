/* Files are the boot modules, to read or to map privately. Writing one, or sharing a mapping, would
 * need a pager for files too. */
#include "kernel/cpu/user_copy.h"
#include "labs/11-project/given/given.h"
#include "mm/file/pager.h"
#include "mm/file/sync.h"
#include "mm/file/transfer.h"
#include "mm/kernel_memory.h"

_Static_assert(sizeof(struct file) <= PAGE_SIZE, "a file takes one kernel page");

struct file *files[MAX_FILES];
unsigned files_end;

static void refuse(void)
{
    static bool told;
    if (!told)
        print("trap14: the project's kernel cannot make or change files, or share a mapping\n");
    told = true;
}

struct file *file_create(const uint8_t *bytes, uint32_t size)
{
    if (!bytes) {
        refuse();
        return NULL;
    }
    struct file *file = files_end < MAX_FILES ? kernel_page_allocate() : NULL;
    if (file) {
        file->at_first = (struct region){.file = bytes, .file_size = size};
        file->size = size;
        file->opened = 1;
        files[files_end++] = file;
    }
    return file;
}

/* There is at most one for each boot module, so they may stay. */
void file_free_if_unused(struct file *file)
{
    (void)file;
}

bool read_mapping_from_file(struct region *region)
{
    const struct file *file = region->mapped_file;
    if (!file)
        return true;
    if (region->shared) {
        refuse();
        return false;
    }
    uint32_t skipped = (uint32_t)MIN((uint64_t)region->first_page * PAGE_SIZE, file->size);
    region->file_size = file->size - skipped;
    region->file = region->file_size ? file->at_first.file + skipped : NULL;
    region->mapped_file = NULL;
    region->first_page = 0;
    return true;
}

enum file_outcome file_read(struct file *file, uint32_t offset, uint32_t to, uint32_t size,
                            uint32_t *done)
{
    size = offset < file->size ? MIN(size, file->size - offset) : 0;
    for (*done = 0; *done < size;) {
        uint32_t piece = MIN(size - *done, PAGE_SIZE - (to + *done) % PAGE_SIZE);
        if (!copy_to_user(to + *done, file->at_first.file + offset + *done, piece))
            return FILE_BAD_BUFFER;
        *done += piece;
    }
    return FILE_DONE;
}

enum file_outcome file_write(struct file *file, uint32_t offset, uint32_t from, uint32_t size,
                             uint32_t *done)
{
    (void)file, (void)offset, (void)from, (void)size;
    *done = 0;
    refuse();
    return FILE_DISK_FULL;
}

enum file_outcome file_reserve(struct file *file, uint32_t start, uint32_t end)
{
    (void)start;
    return file_resize(file, end);
}

enum file_outcome file_resize(struct file *file, uint32_t size)
{
    (void)file, (void)size;
    refuse();
    return FILE_DISK_FULL;
}

/* What never changes needs no writing back. */
bool file_sync(struct file *file, uint32_t first, uint32_t end)
{
    (void)file, (void)first, (void)end;
    return true;
}
