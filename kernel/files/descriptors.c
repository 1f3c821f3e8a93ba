/* Each process's table of descriptors, and the open files that they refer to. */
#include "kernel/files/descriptors.h"
#include "mm/kernel_memory.h"
#include "mm/policy/policy.h"

/* Enough for every descriptor of every process. */
static struct open_file pool[MAX_PROCESSES * MAX_DESCRIPTORS];

int descriptor_share(struct descriptors *table, struct open_file *file, uint32_t lowest)
{
    for (uint32_t number = lowest; number < MAX_DESCRIPTORS; number++) {
        if (!table->open[number]) {
            table->open[number] = file;
            table->close_on_exec[number] = false;
            file->users++;
            return (int)number;
        }
    }
    return -1;
}

unsigned descriptors_left(const struct descriptors *table)
{
    unsigned left = 0;
    for (uint32_t number = 0; number < MAX_DESCRIPTORS; number++)
        left += !table->open[number];
    return left;
}

int descriptor_open(struct descriptors *table, struct open_file file)
{
    if (!descriptors_left(table))
        return -1;
    for (struct open_file *unused = pool; unused < pool + COUNT_OF(pool); unused++) {
        if (unused->users == 0) {
            *unused = file;
            if (file.node.file)
                file.node.file->opened++;
            return descriptor_share(table, unused, 0);
        }
    }
    return -1;
}

struct open_file *descriptor_get(const struct descriptors *table, uint32_t number)
{
    return number < MAX_DESCRIPTORS ? table->open[number] : NULL;
}

void descriptor_close(struct descriptors *table, uint32_t number)
{
    struct open_file *open = table->open[number];
    table->open[number] = NULL;
    if (!open || --open->users > 0)
        return;
    if (open->node.file)
        file_close(open->node.file);
    else if (open->node.kind == NODE_PIPE)
        pipe_close(open->node.pipe, is_open_to_write(open));
    else if (open->node.kind == NODE_PROC)
        kernel_page_free(open->node.proc.reader);
}

void descriptors_init(struct descriptors *table, const struct cpio_entry *input)
{
    struct node node = {options.live_input ? NODE_STREAM : NODE_NULL, .stream = STREAM_INPUT};
    if (input && folder_find(input->name, &node) != 0)
        bad_input("there is too little RAM to open %s; raise --memory", input->name);
    descriptor_open(table, (struct open_file){node});
    descriptor_open(table, (struct open_file){{.stream = STREAM_OUTPUT}, O_WRONLY});
    descriptor_open(table, (struct open_file){{.stream = STREAM_ERROR}, O_WRONLY});
}

void descriptors_copy(struct descriptors *to, const struct descriptors *from)
{
    *to = *from;
    for (uint32_t number = 0; number < MAX_DESCRIPTORS; number++)
        if (to->open[number])
            to->open[number]->users++;
}

void descriptors_close(struct descriptors *table, bool only_close_on_exec)
{
    for (uint32_t number = 0; number < MAX_DESCRIPTORS; number++)
        if (!only_close_on_exec || table->close_on_exec[number])
            descriptor_close(table, number);
}
