/* A raw dump may be gigabytes long, so only the bytes that a walk needs are read from it. */
#include "tools/sim/translate/dump.h"
#include "lib/output.h"
#include "lib/string.h"
#include "tools/sim/translate/geometry.h"
#include "tools/sim/translate/options.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#define SAMPLE_BYTES 4096

/* OSTEP's paging-multilevel-translate.py always uses these, and does not print them. */
#define HOMEWORK_PAGE_SIZE    32
#define HOMEWORK_ADDRESS_BITS 15

struct dump dump;

static int raw = -1; /* the descriptor of a raw dump */

/* Zeroes may be the high bytes of UTF-16, so they count only if no "page" is among them. */
static bool looks_like_text(const uint8_t *bytes, size_t length)
{
    if (length >= 3 && memcmp(bytes, "\x1f\x8b\x08", 3) == 0) /* gzip */
        return true;
    char letters[SAMPLE_BYTES + 1];
    size_t count = 0;
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] && bytes[i] < ' ' && !is_space((char)bytes[i]) && bytes[i] != 0x1a)
            return false;
        if (bytes[i])
            letters[count++] = to_lower((char)bytes[i]);
    }
    letters[count] = '\0';
    return length == 0 || strstr(letters, "page") || (count == length && strchr(letters, '\n'));
}

/* Returns false for text. A pipe is always read as text. */
static bool open_raw(void)
{
    struct stat status;
    if (strcmp(given.dump, "-") == 0 || stat(given.dump, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    uint8_t sample[SAMPLE_BYTES];
    raw = open(given.dump, O_RDONLY);
    ssize_t length = raw < 0 ? -1 : read(raw, sample, sizeof sample);
    if (length < 0)
        bad_input("%.*s: cannot read it: %s", 300, given.dump, strerror(errno));
    if (looks_like_text(sample, (size_t)length)) {
        close(raw);
        raw = -1;
    }
    return raw >= 0;
}

static void open_text(void)
{
    struct text_dump found = text_dump_read(given.dump);
    if (options.pagesize && options.pagesize != found.page_size)
        bad_input("pagesize=%u contradicts the dump, whose pages have %u bytes", options.pagesize,
                  found.page_size);
    options.pagesize = found.page_size;
    if (found.has_root && !option_given("root")) {
        given.root = found.root;
        option_named("root")->given = true;
    }
    dump.is_homework = found.page_size == HOMEWORK_PAGE_SIZE;
    if (!dump.is_homework)
        return;
    if (!options.address_bits)
        options.address_bits = HOMEWORK_ADDRESS_BITS;
    if (!option_given("entry-bytes"))
        given.entry_bytes = 1;
    if (!option_given("entry-format"))
        given.entry_format = ENTRY_VALID_TOP;
}

void dump_open(void)
{
    if (!open_raw())
        open_text();
    if (!option_given("entry-format") && !dump.is_homework)
        bad_input("the dump does not say what an entry looks like: give entry-format=i386 or "
                  "entry-format=valid-top");
    if (!option_given("root"))
        bad_input("the dump does not say where the top table is: give its frame with root=N%s",
                  given.entry_format == ENTRY_I386 ? ", which is CR3 divided by 4096" : "");
}

void dump_check(void)
{
    bool is_i386 = geometry.address_bits == 32 && geometry.page_size == 4096 &&
                   given.entry_bytes == 4 && geometry.levels == 2 && geometry.index_bits[0] == 10;
    if (given.entry_format == ENTRY_I386 && !is_i386)
        bad_input("entry-format=i386 goes only with address-bits=32 pagesize=4K entry-bytes=4 "
                  "index-bits=10,10, which are the defaults");
    if (given.entry_bytes > sizeof(uint64_t))
        bad_input("entry-bytes=%u is too large: an entry in a dump may have 8 bytes",
                  given.entry_bytes);
    if (geometry.levels == 0)
        bad_input("levels=0 contradicts dump=, which needs a table to walk through");
    uint64_t unused;
    if (!dump_read((uint64_t)given.root << geometry.offset_bits, 1, &unused))
        bad_input("the top table is in frame %u, which the dump does not have. root= is the number "
                  "of a frame, and not an address",
                  given.root);
}

bool dump_read(uint64_t address, unsigned size, uint64_t *number)
{
    uint8_t bytes[sizeof *number];
    if (raw >= 0 &&
        (address > INT64_MAX || pread(raw, bytes, size, (off_t)address) != (ssize_t)size))
        return false;
    *number = 0;
    for (unsigned i = size; i-- > 0;) {
        if (raw < 0 && !text_dump_byte(address + i, &bytes[i]))
            return false;
        *number = *number << 8 | bytes[i];
    }
    return true;
}
