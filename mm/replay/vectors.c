/* rbits=01,11 is preload=0..1 preload-r=00 tick=marked refs=1|0,1| */
#include "mm/replay/vectors.h"
#include "lib/options.h"
#include "lib/output.h"
#include "lib/refs_reader.h"
#include "lib/string.h"

#define MOST_AFTERWARDS 100000 /* items of refs= */
#define ITEM_SIZE       24

struct vectors vectors;

static bool is_bit(char c)
{
    return c == '0' || c == '1';
}

/* Returns the number of pages. */
static uint32_t read_vectors(void)
{
    size_t size = strlen(options.rbits) + 1;
    char *text = memcpy(allocate(size, 1), options.rbits, size);
    vectors.each = allocate(size / 2, sizeof *vectors.each);
    for (size_t i = 0; i < size - 1; i++) {
        if (!is_bit(text[i]) && !is_space(text[i]) && !strchr(",;|", text[i]))
            bad_input("rbits=%.*s is not valid: give vectors of 0 and 1, as in rbits=0111,1011", 80,
                      options.rbits);
        if (!is_bit(text[i]))
            text[i] = '\0';
        else if (i == 0 || !text[i - 1])
            vectors.each[vectors.count++] = &text[i];
        vectors.references += text[i] == '1';
    }
    if (vectors.references == 0 && (vectors.count == 0 || !(options.refs || options.trace)))
        bad_input("rbits= has no 1, so no page is ever referenced");

    uint32_t pages = (uint32_t)strlen(vectors.each[0]);
    for (uint32_t i = 1; i < vectors.count; i++)
        if (strlen(vectors.each[i]) != pages)
            bad_input(
                "vector %u of rbits= has a length of %zu, and the first of %u: each needs one "
                "bit for every page",
                i + 1, strlen(vectors.each[i]), pages);
    return pages;
}

/* Writes refs= out in full, as 0172 means something else once it is not alone. Returns the number
 * of its items; with no room, it only counts them. */
static uint32_t spell_out_refs(char *text, size_t room)
{
    if (!options.refs)
        return 0;
    struct refs_reader reader = {options.refs, options.refs + strlen(options.refs)};
    uint32_t count = 0;
    size_t length = 0;
    for (struct refs_item item; refs_read(&reader, &item); count++) {
        if (reader.style != PAGES_DECIMAL || reader.has_processes || count == MOST_AFTERWARDS)
            bad_input("after rbits=, refs= can hold only page numbers, and at most %u",
                      MOST_AFTERWARDS);
        if (room && item.kind == REFERENCE_TICK)
            length += format(text + length, room - length, " |");
        else if (room)
            length += format(text + length, room - length, " %llu%s", U64(item.page.number),
                             item.kind == REFERENCE_WRITE ? "w" : "");
    }
    return count;
}

void vectors_expand(bool is_packed)
{
    if (!options.rbits)
        return;
    if (options.trace && !is_packed)
        bad_input("rbits= is a string of its own: refs= can follow it, but not trace=");
    if (options.preload || options.preload_r)
        bad_input("rbits= puts its own pages in memory, with R=0: leave out preload%s=",
                  options.preload ? "" : "-r");
    if (string_page_size(false) || options.format)
        bad_input(
            "rbits= names pages, so pagesize=, address-bits= and format= have nothing to read");

    uint32_t pages = read_vectors();
    options.preload = allocate(ITEM_SIZE, 1);
    format(options.preload, ITEM_SIZE, "0..%u", pages - 1);
    options.preload_r = allocate(pages + 1, 1);
    for (uint32_t page = 0; page < pages; page++)
        options.preload_r[page] = '0';

    size_t room =
        ITEM_SIZE * (size_t)(vectors.references + vectors.count + spell_out_refs(NULL, 0));
    char *text = allocate(room, 1);
    size_t length = 0;
    for (uint32_t i = 0; i < vectors.count; i++) {
        for (uint32_t page = 0; page < pages; page++)
            if (vectors.each[i][page] == '1')
                length += format(text + length, room - length, " %u", page);
        length += format(text + length, room - length, " |");
    }
    spell_out_refs(text + length, room - length);
    options.refs = text + 1;
}
