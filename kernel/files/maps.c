/* The text is made afresh at each read. */
#include "kernel/files/maps.h"
#include "kernel/cpu/user_copy.h"
#include "kernel/process.h"
#include "kernel/syscall/linux.h"
#include "mm/file/file.h"

#define NAME_COLUMN 49

static size_t describe(const struct region *region, char *line, size_t size)
{
    const struct process *process = current_process;
    const struct file *file = region->mapped_file;
    size_t length = format(line, size, "%08x-%08x %c%c%c%c %08llx 00:00 %u ", region->start,
                           region->end, region->readable ? 'r' : '-', region->writable ? 'w' : '-',
                           region->executable ? 'x' : '-', region->shared ? 's' : 'p',
                           U64(region->first_page) * PAGE_SIZE, file ? file->space.number : 0);

    const char *name = NULL;
    if (file)
        name = file->is_memory ? "dev/zero" : file->name;
    else if (region->file)
        name = process->name;
    else if (region->stack)
        name = "[stack]";
    else if (region->start < process->heap_end && region->end > process->heap_start)
        name = "[heap]";
    if (name)
        length += format(line + length, size - length, "%*s%s%s%s",
                         (int)(NAME_COLUMN - MIN(length, NAME_COLUMN)), "",
                         file || region->file ? "/" : "", name,
                         file && !file->linked ? " (deleted)" : "");
    return length + format(line + length, size - length, "\n");
}

int32_t maps_read(uint32_t position, uint32_t to, uint32_t size)
{
    uint32_t done = 0, address = 0;
    /* A copy can make the stack grow, so each region is looked up anew. */
    for (const struct region *region;
         done < size && (region = region_from(current_space, address));) {
        char line[NAME_COLUMN + FILE_NAME_SIZE + 32];
        uint32_t length = describe(region, line, sizeof line), skipped = MIN(position, length);
        uint32_t piece = MIN(length - skipped, size - done);
        address = region->end;
        position -= skipped;
        if (piece && !copy_to_user(to + done, line + skipped, piece))
            return done ? (int32_t)done : -EFAULT;
        done += piece;
    }
    return (int32_t)done;
}
