/* Reads a dump as OSTEP's paging-multilevel-translate.py prints it:
 *     page   3:7f7fa17f...
 *     PDBR: 108  (decimal)
 *     Virtual Address 611c: ...
 * Any other line is passed over. */
#include "lib/output.h"
#include "lib/string.h"
#include "tools/sim/trace/text.h"
#include "tools/sim/translate/dump.h"
#include "tools/sim/translate/options.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <strings.h>

#define HEX_DIGITS     "0123456789abcdefABCDEF"
#define LONGEST_LINE   (1 << 18)
#define MOST_PAGES     65536
#define MOST_ADDRESSES 65536

static struct page {
    uint64_t number, number_if_hex, line;
    uint8_t *bytes;
    size_t length;
} * pages;
static size_t page_count;
static bool numbers_are_hex;
static struct text_dump found;

/* Returns the next line without its leading marks, or NULL. Bytes beyond ASCII become spaces, since
 * they can only be a byte-order mark, wide spaces or words that do not matter. */
static const char *read_line(uint64_t *number)
{
    static char line[LONGEST_LINE + 1];
    if (!text_remains())
        return NULL;
    *number = text.line++;
    size_t length = 0;
    for (; text_remains() && *text.at != '\n' && *text.at != '\r'; text.at++) {
        if (length == LONGEST_LINE || !*text.at)
            refuse(*number, "this is not a text dump. A raw dump must be an ordinary file, and not "
                            "a pipe or a compressed file");
        if ((uint8_t)*text.at < ' ' && !is_space(*text.at) && *text.at != '\x1a')
            refuse(*number, "the byte 0x%02x is not text: remove any colour codes", *text.at);
        line[length++] = (char)((uint8_t)*text.at < 0x7f && *text.at > ' ' ? *text.at : ' ');
    }
    if (text_remains())
        text.at += text.at[0] == '\r' && text.at[1] == '\n' ? 2 : 1;
    line[length] = '\0';
    return line + strspn(line, " >*-`\"");
}

/* Moves past the word and the spaces after it, if the text starts with it. */
static bool take_word(const char **at, const char *word)
{
    size_t length = strlen(word);
    if (strncasecmp(*at, word, length) != 0)
        return false;
    *at += length + strspn(*at + length, " ");
    return true;
}

static uint64_t take_number(const char **at, int base, uint64_t line)
{
    char *end;
    errno = 0;
    uint64_t number = strtoull(*at, &end, base);
    if (errno == ERANGE)
        refuse(line, "a number does not fit in 64 bits");
    *at = end;
    return number;
}

static bool has_only_bytes(const char *at)
{
    return !at[strspn(at, HEX_DIGITS " ,`\"")];
}

static void add_bytes(struct page *page, const char *at, uint64_t line)
{
    uint8_t *larger = realloc(page->bytes, page->length + strlen(at) / 2 + 1);
    if (!larger)
        refuse(line, "there is no memory to hold this page");
    page->bytes = larger;
    for (; *(at += strspn(at, " ,`\"")); at += 2) {
        if (!isxdigit((uint8_t)at[0]) || !isxdigit((uint8_t)at[1]))
            refuse(line, "'%.*s' is not a byte: write each byte as two hex digits",
                   (int)MIN(strcspn(at, " "), 8), at);
        page->bytes[page->length++] = (uint8_t)strtoul((char[]){at[0], at[1], '\0'}, NULL, 16);
    }
}

/* Returns false if the word "page" starts some other line, such as "page size: 32". */
static bool read_page(const char *at, uint64_t line)
{
    size_t length = strspn(at, HEX_DIGITS "xX");
    const char *colon = at + length + strspn(at + length, " ");
    if (length == 0 || *colon != ':')
        return false;
    if (page_count == MOST_PAGES)
        refuse(line, "a text dump may have %d pages", MOST_PAGES);
    numbers_are_hex |= strspn(at, "0123456789") < length;
    const char *again = at;
    pages[page_count] =
        (struct page){take_number(&at, 10, line), take_number(&again, 16, line), line};
    add_bytes(&pages[page_count++], colon + 1, line);
    return true;
}

static void read_root(const char *at, uint64_t line)
{
    at += strspn(at, ":= ");
    size_t length = strspn(at, "0123456789");
    if (option_given("root"))
        return;
    if (length == 0 || length > 9 || isalnum((uint8_t)at[length]))
        refuse(line,
               "the PDBR is not a decimal frame number: give the top table's frame with root=N");
    uint32_t root = (uint32_t)take_number(&at, 10, line);
    if (found.has_root && root != found.root)
        refuse(line, "this PDBR differs from an earlier one");
    found.has_root = true;
    found.root = root;
}

static void read_address(const char *at, uint64_t line)
{
    at += strspn(at, ": ");
    size_t length = strspn(at, HEX_DIGITS "xX");
    if (!isxdigit((uint8_t)*at) || isalnum((uint8_t)at[length]))
        return; /* a sentence, such as "Virtual address space: 32 KB" */
    if (dump.address_count == MOST_ADDRESSES)
        refuse(line, "a dump may list %d addresses", MOST_ADDRESSES);
    dump.addresses[dump.address_count++] = take_number(&at, 16, line);
}

static int compare_pages(const void *left, const void *right)
{
    uint64_t one = ((const struct page *)left)->number,
             other = ((const struct page *)right)->number;
    return (one > other) - (one < other);
}

static void check_pages(void)
{
    if (page_count == 0)
        refuse(0, "it has no line such as 'page 0: 7f a1 ...', and it is not a file of raw bytes");
    size_t size = 0;
    for (struct page *page = pages; page < pages + page_count; page++) {
        page->number = numbers_are_hex ? page->number_if_hex : page->number;
        size = MAX(size, page->length);
    }
    for (const struct page *page = pages; page < pages + page_count; page++)
        if (page->length != size || size == 0 || (size & (size - 1)))
            refuse(page->line,
                   "this page has %zu bytes, and the longest has %zu. All pages must have the same "
                   "size, which is a power of two",
                   page->length, size);
    found.page_size = (uint32_t)size;
    qsort(pages, page_count, sizeof *pages, compare_pages);
    for (const struct page *page = pages + 1; page < pages + page_count; page++)
        if (page->number == page[-1].number)
            refuse(MAX(page->line, page[-1].line), "page %llu is also on line %llu",
                   U64(page->number), U64(MIN(page->line, page[-1].line)));
}

struct text_dump text_dump_read(const char *path)
{
    pages = allocate(MOST_PAGES, sizeof *pages);
    dump.addresses = allocate(MOST_ADDRESSES, sizeof *dump.addresses);
    text_open(path, false);
    bool in_page = false; /* a page may be wrapped onto further lines */
    uint64_t line;
    for (const char *at; (at = read_line(&line));) {
        if (in_page && has_only_bytes(at)) {
            add_bytes(&pages[page_count - 1], at, line);
            continue;
        }
        in_page = false;
        while (*at && !isalpha((uint8_t)*at)) /* a bullet, or the number of a question */
            at++;
        if (take_word(&at, "page") || take_word(&at, "frame"))
            in_page = read_page(at, line);
        else if (take_word(&at, "PDBR"))
            read_root(at, line);
        else if (take_word(&at, "virtual") && take_word(&at, "address"))
            read_address(at, line);
    }
    check_pages();
    return found;
}

bool text_dump_byte(uint64_t address, uint8_t *byte)
{
    struct page wanted = {address / found.page_size};
    const struct page *page = bsearch(&wanted, pages, page_count, sizeof *pages, compare_pages);
    if (page)
        *byte = page->bytes[address % found.page_size];
    return page;
}
