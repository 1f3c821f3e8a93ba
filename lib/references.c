/* Names a page, unpacks a reference string, and finds each reference's next use for OPT. */
#include "lib/references.h"
#include "lib/notice.h"
#include "lib/options.h"
#include "lib/output.h"
#include "lib/string.h"

bool processes_are_letters;

void process_label(uint32_t process, char *text, size_t size)
{
    if (processes_are_letters && process >= 1 && process <= 'Z' - 'A' + 1)
        format(text, size, "%c", (char)('A' + process - 1));
    else
        format(text, size, "%u", process);
}

void page_name_label(struct page_name page, enum page_style style, bool with_process, char *text,
                     size_t size)
{
    char process[LABEL_SIZE];
    process_label(page.process, process, sizeof process);
    size_t length = with_process ? format(text, size, "%s:", process) : 0;
    if (style == PAGES_LETTERS)
        format(text + length, size - length, "%c", (char)('a' + page.number));
    else
        format(text + length, size - length, style == PAGES_HEX ? "0x%llx" : "%llu",
               U64(page.number));
}

uint32_t string_page_size(bool holds_addresses)
{
    if (options.pagesize)
        return options.pagesize;
    return holds_addresses || options.address_bits ? DEFAULT_PAGE_SIZE : 0;
}

uint64_t address_within_width(uint64_t address)
{
    static bool has_told;
    if (!options.address_bits || options.address_bits == 64 || !(address >> options.address_bits))
        return address;
    uint64_t kept = address & ((1ull << options.address_bits) - 1);
    if (!has_told)
        notice("some addresses are wider than address-bits=%u, and their higher bits are ignored: "
               "the first is %llu (0x%llx), which is read as %llu (0x%llx)",
               options.address_bits, U64(address), U64(address), U64(kept), U64(kept));
    has_told = true;
    return kept;
}

bool unpack_string(const uint8_t *bytes, size_t size, struct reference_string *string)
{
    const struct packed_header *header = (const struct packed_header *)bytes;
    if (size < sizeof *header || memcmp(header->magic, PACKED_MAGIC, sizeof header->magic) != 0)
        return false;
    uint64_t words = 2 * (uint64_t)header->page_count + header->reference_count +
                     header->process_count + header->offset_count;
    if (size != sizeof *header + words * sizeof(uint32_t) ||
        header->page_count > KERNEL_MAX_PAGES ||
        (header->process_count && header->process_count != header->page_count) ||
        header->offset_count > header->reference_count)
        bad_input("the packed trace is damaged: its size does not match its header");

    const reference_t *references = (const reference_t *)(header + 1);
    const uint64_t *numbers = (const uint64_t *)(references + header->reference_count);
    const uint32_t *processes = (const uint32_t *)(numbers + header->page_count);
    processes_are_letters = header->style & PACKED_LETTER_PROCESSES;
    *string = (struct reference_string){
        .references = references,
        .count = header->reference_count,
        .page_numbers = numbers,
        .processes = header->process_count ? processes : NULL,
        .page_count = header->page_count,
        .style = header->style & ~PACKED_LETTER_PROCESSES,
        .page_size = header->page_size,
        .offsets = header->offset_count ? processes + header->process_count : NULL,
    };
    for (uint32_t i = 0; i < string->count; i++)
        if (reference_page(references[i]) >= string->page_count)
            bad_input("the packed trace is damaged: reference %u names no page", i + 1);
    return true;
}

void find_next_uses(const reference_t *references, uint32_t count, uint32_t page_count,
                    uint32_t *next)
{
    uint32_t *upcoming = allocate(page_count, sizeof *upcoming);
    for (uint32_t page = 0; page < page_count; page++)
        upcoming[page] = NO_NEXT_USE;
    uint32_t position = 0;
    for (uint32_t i = 0; i < count; i++)
        position += reference_is_access(references[i]);

    for (uint32_t i = count; i-- > 0;) {
        uint32_t page = reference_page(references[i]);
        if (reference_is_access(references[i])) {
            next[--position] = upcoming[page];
            upcoming[page] = position;
        } else if (reference_kind(references[i]) == REFERENCE_GONE) {
            upcoming[page] = NO_NEXT_USE;
        }
    }
}
