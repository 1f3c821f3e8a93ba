/* Fills a new page with zeroes, or with bytes of the program's file. Every byte must be set,
 * because the frame still holds another page's data. */
#include "lib/string.h"
#include "mm/fault.h"
#include "mm/kernel_memory.h"

void fill_page(void *contents, const struct region *region, uint32_t page)
{
    uint32_t offset = page - region->start;
    uint32_t from_file = offset < region->file_size ? region->file_size - offset : 0;
    if (from_file >= PAGE_SIZE) {
        page_copy(contents, region->file + offset);
        return;
    }
    page_zero(contents);
    if (from_file)
        memcpy(contents, region->file + offset, from_file);
}
