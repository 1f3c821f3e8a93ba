/* Packs a trace for the kernel, in the layout of lib/references.h. */
#include "lib/output.h"
#include "lib/string.h"
#include "tools/sim/trace.h"
#include "tools/sim/trace/output_file.h"

#include <errno.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "a packed string is little-endian");

uint32_t trace_pack(const char *path)
{
    struct output_file packed = output_create(path);
    struct packed_header header = {0};
    output_write(packed, &header, sizeof header); /* only its room, for now */
    const reference_t *batch;
    for (size_t count; (count = trace_read(&batch));) {
        header.reference_count += (uint32_t)count;
        bool too_long = header.reference_count > KERNEL_MAX_REFERENCES;
        if (too_long || trace_page_count() > KERNEL_MAX_PAGES)
            bad_input("the trace has more than %u %s, which is the kernel's limit; trap14 sim "
                      "takes larger traces",
                      too_long ? KERNEL_MAX_REFERENCES : KERNEL_MAX_PAGES,
                      too_long ? "references" : "distinct pages");
        output_write(packed, batch, count * sizeof *batch);
    }
    header = (struct packed_header){.style = trace_page_style(),
                                    .page_count = trace_page_count(),
                                    .reference_count = header.reference_count,
                                    .page_size = trace_page_size(),
                                    .process_count = trace_has_processes() ? trace_page_count() : 0,
                                    .offset_count = trace_offset_count()};
    header.style |= processes_are_letters ? PACKED_LETTER_PROCESSES : 0;
    memcpy(header.magic, PACKED_MAGIC, sizeof header.magic);
    for (uint32_t index = 0; index < header.page_count; index++)
        output_write(packed, &(uint64_t){trace_page_number(index)}, sizeof(uint64_t));
    for (uint32_t index = 0; index < header.process_count; index++)
        output_write(packed, &(uint32_t){trace_page_process(index)}, sizeof(uint32_t));
    if (header.offset_count)
        output_write(packed, trace_offsets(), header.offset_count * sizeof(uint32_t));
    if (fseek(packed.stream, 0, SEEK_SET) != 0)
        bad_input("cannot write %s: %s", path, strerror(errno));
    output_write(packed, &header, sizeof header);
    output_close(packed);
    return header.reference_count;
}
