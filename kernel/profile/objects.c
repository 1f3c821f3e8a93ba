#include "kernel/profile/objects.h"
#include "kernel/debug/region_log.h"
#include "kernel/profile/allocations.h"
#include "kernel/profile/pages.h"
#include "kernel/profile/pool.h"
#include "lib/string.h"
#include "mm/file/file.h"
#include "mm/observe/events.h"

/* A file may be gone by the end of the run, so its name is copied. */
static const char *lasting_name(const char *name)
{
    static struct kept_name {
        struct kept_name *next;
        char text[];
    } * names;
    for (const struct kept_name *kept = names; kept; kept = kept->next)
        if (strcmp(kept->text, name) == 0)
            return kept->text;
    struct kept_name *kept = pool_allocate(sizeof *kept + strlen(name) + 1);
    if (!kept)
        return NULL;
    memcpy(kept->text, name, strlen(name));
    kept->next = names;
    names = kept;
    return kept->text;
}

struct object object_at(const struct debug_program *program, uint32_t address, page_t page,
                        bool write)
{
    const struct region *region = region_at(current_space, address);
    const struct file *file = region ? region->mapped_file : NULL;
    if (page_is_a_files(page))
        return (struct object){"file", lasting_name(page_file_name(page))};
    if (file && *file->name) /* a private copy of a file's page */
        return (struct object){"file", lasting_name(file->name)};

    const struct global_row *global = program ? global_at(program, address) : NULL;
    if (global)
        return (struct object){"global", debug_text(global->name)};
    const char *kind = file || !region ? "shared" : region_kind(region, address);
    if (!file && strcmp(kind, "heap") != 0)
        return (struct object){kind};

    /* malloc writes to a new block, or just after it, before it has returned the block. */
    line_t line = allocating_line(current_space, address);
    if (line_now_allocating() != NO_LINE && (write || line == NO_LINE))
        line = line_now_allocating();
    return (struct object){line == NO_LINE ? kind : "block", NULL, line};
}
