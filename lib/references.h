/* Reference strings in memory, and as packed by the host for the kernel. */
#pragma once

#include "lib/base.h"

/* How people wrote the pages, and so how to show them. A letter's number is 0 for a, 1 for b. */
enum page_style {
    PAGES_DECIMAL,
    PAGES_HEX,
    PAGES_LETTERS,
};

/* A page as people name it. The process is 0 in a string that names none. */
struct page_name {
    uint64_t number;
    uint32_t process;
};

/* Set by a reader that meets A:7. Process A is then number 1, and B is number 2. */
extern bool processes_are_letters;

void process_label(uint32_t process, char *text, size_t size);

/* The page as its user would write it: 7, c, 0x804a, or with its process 1:7. */
void page_name_label(struct page_name page, enum page_style style, bool with_process, char *text,
                     size_t size);

#define LABEL_SIZE 40 /* room for any label */

/* The first two are accesses. The others take no time, and do not count as references. */
enum reference_kind {
    REFERENCE_READ,
    REFERENCE_WRITE,
    REFERENCE_TICK, /* a | in the string; it has no page */
    REFERENCE_GONE, /* the page ceases to exist, and is not written back */
};

/* One item of a string: the page's index above the kind. */
typedef uint32_t reference_t;

/* A bool that says "write" will do for the kind. */
static inline reference_t make_reference(uint32_t page, enum reference_kind kind)
{
    return page << 2 | kind;
}

static inline uint32_t reference_page(reference_t reference)
{
    return reference >> 2;
}

static inline enum reference_kind reference_kind(reference_t reference)
{
    return reference & 3;
}

static inline bool reference_is_access(reference_t reference)
{
    return !(reference & 2);
}

/* Of an access. */
static inline bool reference_writes(reference_t reference)
{
    return reference & 1;
}

/* The limits of a string that the kernel replays or follows. */
#define KERNEL_MAX_PAGES      (1u << 19)
#define KERNEL_MAX_REFERENCES 100000000u

/* --json lists something for each of this many references, such as its physical address. */
#define LISTED_REFERENCES 100000

#define DEFAULT_PAGE_SIZE 4096

/* The size of a page if the string holds addresses, as a hex or binary one does; otherwise 0. */
uint32_t string_page_size(bool holds_addresses);

/* Applies address-bits=. The first address that loses a bit gets a notice. */
uint64_t address_within_width(uint64_t address);

/* A whole string. */
struct reference_string {
    const reference_t *references;
    uint32_t count;               /* of items, whatever their kind */
    const uint64_t *page_numbers; /* of each index */
    const uint32_t *processes;    /* of each index; NULL if the string names none */
    uint32_t page_count;
    enum page_style style;
    uint32_t page_size;      /* 0 unless the string held addresses */
    const uint32_t *offsets; /* of the first LISTED_REFERENCES accesses, if they are addresses */
};

#define PACKED_MAGIC "trap14p2"

#define PACKED_LETTER_PROCESSES 0x100 /* added to the style */

/* A packed string, little-endian. It lives for one run only and is no stored format. After the
 * header come reference_t references[reference_count], uint64_t page_numbers[page_count],
 * uint32_t processes[process_count] and uint32_t offsets[offset_count]. */
struct packed_header {
    char magic[8];
    uint32_t style, page_count, reference_count, page_size;
    uint32_t process_count; /* page_count, or 0 */
    uint32_t offset_count;  /* up to LISTED_REFERENCES */
};

/* For the kernel, whose 64-bit numbers need only be aligned to four bytes. Returns false if the
 * bytes are no packed string. A damaged one is bad_input(). */
bool unpack_string(const uint8_t *bytes, size_t size, struct reference_string *string);

#define NO_NEXT_USE UINT32_MAX

/* Sets next[i] to the position of the next access to the page of access i, or to
 * NO_NEXT_USE if there is none before the page is gone. Positions count accesses alone, both as
 * indexes of next and as its values. */
void find_next_uses(const reference_t *references, uint32_t count, uint32_t page_count,
                    uint32_t *next);

/* On CHANNEL_RECORDING a reference is one byte: a line of a 64-line cache of pages, above a write
 * bit. If RECORDING_NEW_PAGE is set too, the line's new page follows in four bytes, little-endian:
 * its name, from mm/exact/names.h. In place of a name may stand RECORDING_GONE: then this is no
 * reference, and four more bytes name a page that has ceased to exist. */
#define RECORDING_LINES    64
#define RECORDING_NEW_PAGE 0x80
#define RECORDING_GONE     UINT32_MAX
