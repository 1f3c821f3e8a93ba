/* The table of files: making a file, and freeing it. */
#include "mm/file/file.h"
#include "mm/kernel_memory.h"
#include "mm/space/directories.h"
#include "mm/space/discard.h"
#include "mm/space/regions.h"

struct file *files[MAX_FILES];
unsigned files_end;

struct file *file_create(const uint8_t *bytes, uint32_t size)
{
    _Static_assert(sizeof(struct file) <= PAGE_SIZE, "a file's record is one kernel page");
    unsigned index = 0;
    while (index < MAX_FILES && files[index])
        index++;
    struct file *file = index < MAX_FILES ? kernel_page_allocate() : NULL;
    if (!file)
        return NULL;

    file->space.number = FIRST_FILE_NUMBER + index;
    file->space.directory = file->directory;
    file->at_first = (struct region){0, KERNEL_BASE, .file = bytes, .file_size = bytes ? size : 0};
    file->size = size;
    file->last_user = current_space;
    file->opened = 1;
    files[index] = file;
    files_end = MAX(files_end, index + 1);
    return file;
}

bool space_maps_file(const struct space *space, const struct file *file)
{
    for_each_region (region, space, 0, KERNEL_BASE)
        if (region->mapped_file == file)
            return true;
    return false;
}

static bool is_mapped(const struct file *file)
{
    for_each_space (space)
        if (space_maps_file(space, file))
            return true;
    return false;
}

void file_free_if_unused(struct file *file)
{
    if (file->linked || file->opened || is_mapped(file))
        return;
    discard_pages(&file->space, 0, KERNEL_BASE);
    free_page_tables(file->directory);
    files[file->space.number - FIRST_FILE_NUMBER] = NULL;
    kernel_page_free(file);
}

const char *file_name_of_page(uint64_t number)
{
    const struct file *file = file_of_page((page_t)number);
    return file ? file->name : "(removed)";
}
