/* Checks an ELF file and lists the segments to map. It trusts nothing in the file. */
#include "lib/elf.h"
#include "lib/string.h"

#define CLASS_32            1
#define LITTLE_ENDIAN_DATA  1
#define TYPE_EXECUTABLE     2
#define TYPE_MOVABLE        3
#define MACHINE_386         3
#define SEGMENT_LOAD        1
#define SEGMENT_INTERPRETER 3
#define FLAG_EXECUTE        1
#define FLAG_WRITE          2
#define PAGE                4096

/* Where a static position-independent executable goes. */
#define MOVABLE_BASE 0x08000000

struct file_header {
    uint8_t magic[4], class, byte_order, padding[10];
    uint16_t type, machine;
    uint32_t version, entry, headers_offset, sections_offset, flags;
    uint16_t size, header_size, header_count, sections[3];
};

struct program_header {
    uint32_t type, offset, address, physical_address, file_size, memory_size, flags, alignment;
};

static const char *check_file_header(const struct file_header *header, size_t size)
{
    if (header->class != CLASS_32)
        return "it is a 64-bit program";
    if (header->byte_order != LITTLE_ENDIAN_DATA || header->machine != MACHINE_386)
        return "it is not for the i386";
    if (header->type != TYPE_EXECUTABLE && header->type != TYPE_MOVABLE)
        return "it is not a linked program";
    if (header->header_size != ELF_HEADER_ENTRY_SIZE)
        return "its program headers have the wrong size";
    if (header->headers_offset + (uint64_t)header->header_count * ELF_HEADER_ENTRY_SIZE > size)
        return "it is truncated: its program headers lie past the end of the file";
    return NULL;
}

static const char *check_segment(const struct program_header *segment, size_t size)
{
    if (segment->file_size > segment->memory_size)
        return "a segment is larger in the file than in memory";
    if (segment->file_size && (uint64_t)segment->offset + segment->file_size > size)
        return "it is truncated: a segment lies past the end of the file";
    if (segment->file_size && segment->offset % PAGE != segment->address % PAGE)
        return "a segment's address and its place in the file are not aligned alike";
    return NULL;
}

const char *elf_read(const uint8_t *file, size_t size, uint32_t lowest, uint32_t highest,
                     struct elf_program *program)
{
    struct file_header header;
    if (size < 4 || memcmp(file, "\177ELF", 4) != 0)
        return "it is not an ELF file";
    if (size < sizeof header)
        return "it is truncated: the file is shorter than an ELF header";
    memcpy(&header, file, sizeof header);
    const char *problem = check_file_header(&header, size);
    if (problem)
        return problem;

    uint32_t base = header.type == TYPE_MOVABLE ? MOVABLE_BASE : 0;
    *program =
        (struct elf_program){.entry = base + header.entry, .header_count = header.header_count};
    uint64_t previous_end = 0;
    for (size_t i = 0; i < header.header_count; i++) {
        struct program_header segment;
        memcpy(&segment, file + header.headers_offset + i * sizeof segment, sizeof segment);
        if (segment.type == SEGMENT_INTERPRETER)
            return "it is dynamically linked";
        if (segment.type != SEGMENT_LOAD || segment.memory_size == 0)
            continue;

        uint64_t start = (uint64_t)base + segment.address;
        problem = check_segment(&segment, size);
        if (problem)
            return problem;
        if (start < lowest || start + segment.memory_size > highest)
            return "a segment lies outside the addresses that programs may use";
        if (start < previous_end)
            return "its segments overlap or are out of order";
        if (program->segment_count == ELF_MAX_SEGMENTS)
            return "it has too many segments";

        previous_end = start + segment.memory_size;
        program->segments[program->segment_count++] = (struct elf_segment){
            (uint32_t)start,   segment.memory_size,        segment.offset,
            segment.file_size, segment.flags & FLAG_WRITE, segment.flags & FLAG_EXECUTE};
        if (header.headers_offset - segment.offset < segment.file_size)
            program->headers_address = (uint32_t)start + header.headers_offset - segment.offset;
    }
    return program->segment_count ? NULL : "it has nothing to load";
}
