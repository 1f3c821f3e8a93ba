/* Looks addresses up in the tables of the boot file, which are used where they lie. */
#include "kernel/profile/debug_info.h"
#include "kernel/files/modules.h"
#include "kernel/process.h"
#include "lib/output.h"

static const struct cpio_entry *boot_file;
static const struct debug_header *header;
static const struct cpio_entry *program_files[MAX_REPEATS];

static const void *rows_of(struct debug_table table)
{
    return boot_file->data + table.offset;
}

static bool fits(struct debug_table table, size_t row_size)
{
    return table.offset + (uint64_t)table.count * row_size <= boot_file->size;
}

static bool program_fits(const struct debug_program *program)
{
    return fits(program->code, sizeof(struct code_row)) &&
           fits(program->frames, sizeof(struct frame_row)) &&
           fits(program->globals, sizeof(struct global_row)) &&
           fits(program->allocations, sizeof(struct allocation_row));
}

void debug_info_open(const struct cpio_entry *file)
{
    boot_file = file;
    header = (const struct debug_header *)file->data;
    bool valid = file->size >= sizeof *header && header->magic == DEBUG_INFO_MAGIC &&
                 file->data[file->size - 1] == '\0' && header->lines.count > 0 &&
                 fits(header->lines, sizeof(struct debug_line)) &&
                 header->programs.count <= COUNT_OF(program_files) &&
                 fits(header->programs, sizeof(struct debug_program));
    for (uint32_t i = 0; valid && i < header->programs.count; i++) {
        const struct debug_program *program = debug_program(i, NULL);
        program_files[i] = program_find(debug_text(program->name));
        valid = program_files[i] && program_fits(program);
    }
    if (!valid)
        bad_input("profile=%s is not a file that trap14 profile made for these programs",
                  file->name);
}

const char *debug_text(text_t text)
{
    return text < boot_file->size ? (const char *)boot_file->data + text : "";
}

const struct debug_line *debug_line(line_t line)
{
    return (const struct debug_line *)rows_of(header->lines) + line;
}

uint32_t debug_line_count(void)
{
    return header->lines.count;
}

const struct debug_program *debug_program(uint32_t number, const struct cpio_entry **file)
{
    if (number >= header->programs.count)
        return NULL;
    if (file)
        *file = program_files[number];
    return (const struct debug_program *)rows_of(header->programs) + number;
}

/* A process can change its name, so look at the file that its code comes from. */
const struct debug_program *running_program(void)
{
    const struct region *code = region_at(current_space, current_process->trap->eip);
    for (uint32_t i = 0; code && code->file && i < header->programs.count; i++)
        if ((uint32_t)code->file - (uint32_t)program_files[i]->data < program_files[i]->size)
            return debug_program(i, NULL);
    return NULL;
}

const struct allocation_row *allocation_rows(const struct debug_program *program)
{
    return rows_of(program->allocations);
}

/* Returns the last row that starts at or below the address, or NULL. */
static const void *search(struct debug_table table, size_t row_size, uint32_t address)
{
    const uint8_t *rows = rows_of(table);
    uint32_t low = 0, high = table.count;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (*(const uint32_t *)(rows + middle * row_size) <= address)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? rows + (low - 1) * row_size : NULL;
}

line_t line_at(const struct debug_program *program, uint32_t address)
{
    const struct code_row *row = search(program->code, sizeof *row, address);
    return row && row->line < header->lines.count ? row->line : NO_LINE;
}

const struct frame_row *frame_at(const struct debug_program *program, uint32_t address)
{
    return search(program->frames, sizeof(struct frame_row), address);
}

const struct global_row *global_at(const struct debug_program *program, uint32_t address)
{
    const struct global_row *row = search(program->globals, sizeof *row, address);
    return row && address - row->address < row->size ? row : NULL;
}

const struct allocation_row *allocation_at(const struct debug_program *program, uint32_t address)
{
    const struct allocation_row *row = search(program->allocations, sizeof *row, address);
    return row && address - row->address < CALL_SIZE ? row : NULL;
}
