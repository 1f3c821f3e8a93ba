/* Puts a state table's entries in the order of their frames, and writes them as options. */
#include "tools/sim/state/state.h"
#include "lib/notice.h"
#include "lib/output.h"
#include "lib/string.h"
#include "tools/sim/tables/table.h"
#include "tools/sim/trace/text.h"

#include <stdlib.h>

#define ITEM_LENGTH 40
#define BLANKS      "- -- empty free none"

static struct table table;

static bool is_blank(const struct cell *cell)
{
    return !cell || cell_is(cell, BLANKS);
}

static uint64_t number_of(const struct cell *cell, uint64_t line, enum role role)
{
    uint64_t number;
    if (!cell)
        refuse(line, "the %s is missing", role_name(role));
    enum value_kind kind = cell->value.kind;
    bool suits = kind == DIGITS || kind == MARKED_HEX ||
                 (kind == LETTER && (role == PAGE || role == PROCESS));
    if (!suits || cell->joint || (role != PAGE && (cell->value.prefixes & HAS_PROCESS)) ||
        !value_number(&cell->value, kind == MARKED_HEX ? 16 : 10, &number))
        refuse(line, "'%s' is no %s: write a whole number", shown_cells(cell, 1), role_name(role));
    return number + (kind == LETTER && role == PROCESS);
}

static uint64_t number_in(const struct entry *entry, enum role role)
{
    return number_of(entry->cells[role], entry->line, role);
}

static bool is_negative(const struct cell *cell)
{
    return cell && cell->text[0] == '-' && cell->length > 1 &&
           strspn(cell->text + 1, "0123456789") == cell->length - 1;
}

static bool bit_in(const struct entry *entry, enum role role)
{
    const struct cell *cell = entry->cells[role];
    if (!cell)
        refuse(entry->line, "the %s is missing", role_name(role));
    if (cell_is(cell, "0 0.0 no n false f clean i invalid"))
        return false;
    if (!cell_is(cell, "1 1.0 yes y true t dirty v valid"))
        refuse(entry->line,
               "'%s' is no %s: write 0 or 1. A column of times is named Loaded or Last used",
               shown_cells(cell, 1), role_name(role));
    return true;
}

/* Empty frames go last, since preload= fills memory from the first frame on. */
static int compare_entries(const void *left_entry, const void *right_entry)
{
    const struct entry *left = left_entry, *right = right_entry;
    int by_use = is_blank(left->cells[PAGE]) - is_blank(right->cells[PAGE]);
    if (by_use)
        return by_use;
    return left->frame < right->frame ? -1 : left->frame > right->frame;
}

/* Keeps the entries that are frames, and returns how many of those hold a page. */
static unsigned arrange(void)
{
    unsigned kept = 0, pages = 0;
    for (unsigned i = 0; i < table.count; i++) {
        struct entry entry = table.entries[i];
        /* A page table also lists the pages that are out. */
        if ((table.has[FRAME] && is_blank(entry.cells[FRAME])) ||
            (table.has[PRESENT] && !is_blank(entry.cells[PAGE]) && !bit_in(&entry, PRESENT)))
            continue;
        for (enum role role = LOADED; is_blank(entry.cells[PAGE]) && role <= PRESENT; role++)
            if (!is_blank(entry.cells[role]) && !cell_is(entry.cells[role], "0"))
                refuse(entry.line, "the row has a %s, but no page", role_name(role));
        entry.frame = table.has[FRAME] ? number_in(&entry, FRAME) : kept;
        table.entries[kept++] = entry;
        pages += !is_blank(entry.cells[PAGE]);
    }
    if (pages == 0)
        refuse(0, "no page of the table is in memory");
    table.count = kept;
    qsort(table.entries, kept, sizeof *table.entries, compare_entries);
    return pages;
}

static size_t write_page(char *at, const struct entry *entry)
{
    const struct value *page = &entry->cells[PAGE]->value;
    uint64_t number = number_in(entry, PAGE);
    size_t length = 0;
    if (table.has[PROCESS] || (page->prefixes & HAS_PROCESS))
        length =
            format(at, ITEM_LENGTH,
                   "%llu:", U64(table.has[PROCESS] ? number_in(entry, PROCESS) : page->process));
    if (page->kind == LETTER)
        at[length++] = (char)('a' + number);
    else
        length +=
            format(at + length, ITEM_LENGTH, page->kind == DIGITS ? "%llu" : "0x%llx", U64(number));
    if (page->write || (table.has[M_BIT] && bit_in(entry, M_BIT)))
        at[length++] = 'w';
    return length;
}

static char *write_list(const char *key, enum role role, unsigned count)
{
    char *word = allocate(count + 2, 2 * (size_t)ITEM_LENGTH);
    char *at = word + format(word, ITEM_LENGTH, "%s", key);
    for (const struct entry *entry = table.entries; entry < table.entries + count; entry++) {
        *at++ = entry == table.entries ? '=' : ',';
        if (role == PAGE)
            at += write_page(at, entry);
        else if ((role == LOADED || role == USED) && is_negative(entry->cells[role]))
            at += format(at, ITEM_LENGTH, "%s", entry->cells[role]->text);
        else
            at += format(at, ITEM_LENGTH, "%llu",
                         U64(role == FRAME   ? entry->frame
                             : role == R_BIT ? bit_in(entry, role)
                                             : number_in(entry, role)));
    }
    return word;
}

static char *write_number(const char *key, uint64_t number)
{
    char *word = allocate(1, ITEM_LENGTH);
    format(word, ITEM_LENGTH, "%s=%llu", key, U64(number));
    return word;
}

static uint64_t setting(const struct row *row, enum role role)
{
    return number_of(&row->cells[row->count - 1], row->line, role);
}

/* The entry that an arrow, a Hand column or a line of its own points at, or NULL. */
static const struct entry *find_hand(void)
{
    const struct entry *found = NULL;
    bool by_page = table.hand_names_page;
    for (const struct entry *entry = table.entries; entry < table.entries + table.count; entry++) {
        const struct cell *mark = entry->cells[HAND];
        bool named = table.hand.count && !(by_page && is_blank(entry->cells[PAGE])) &&
                     setting(&table.hand, by_page ? PAGE : FRAME) ==
                         (by_page ? number_in(entry, PAGE) : entry->frame);
        if (!named && !entry->has_arrow && (is_blank(mark) || cell_is(mark, "0 no n false")))
            continue;
        if (found)
            refuse(entry->line, "the hand points at two frames: this one, and the one on line %llu",
                   U64(found->line));
        found = entry;
    }
    if (table.hand.count && !found)
        refuse(table.hand.line, "the hand points at no %s of the table",
               by_page ? "page" : "frame");
    return found;
}

/* Some problems list only the frames, and ask which frame's page goes. */
static void name_pages_by_frame(void)
{
    if (!table.has[FRAME])
        refuse(0,
               "a state table needs a header with a column named Page or Frame, and rows below "
               "it. The names are %s",
               column_names(STATE_TABLE));
    notice("the state table has no Page column, so each page gets the number of its frame");
    for (struct entry *entry = table.entries; entry < table.entries + table.count; entry++) {
        if (is_blank(entry->cells[FRAME]))
            refuse(entry->line, "the frame is missing");
        entry->cells[PAGE] = entry->cells[FRAME];
    }
    table.has[PAGE] = true;
}

/* Books pad hex and binary numbers with zeroes, but seldom decimal ones. */
static void doubt_decimal(void)
{
    for (const struct entry *entry = table.entries; entry < table.entries + table.count; entry++) {
        for (enum role role = PAGE; role <= FRAME; role++) {
            const struct cell *cell = entry->cells[role];
            if (cell && cell->value.kind == DIGITS && cell->value.digit_count > 1 &&
                cell->value.digits[0] == '0') {
                notice("the %s '%s' of the state table has a leading zero, but all its numbers are "
                       "read as decimal; write 0x before each number that is hex",
                       role_name(role), shown_cells(cell, 1));
                return;
            }
        }
    }
}

unsigned state_read(const char *path, char **words)
{
    table = table_read(path, STATE_TABLE);
    if (!table.has[PAGE])
        name_pages_by_frame();
    doubt_decimal();
    unsigned pages = arrange(), count = 0;
    words[count++] = write_list("preload", PAGE, pages);
    if (table.has[R_BIT])
        words[count++] = write_list("preload-r", R_BIT, pages);
    if (table.has[LOADED])
        words[count++] = write_list("preload-loaded", LOADED, pages);
    if (table.has[USED])
        words[count++] = write_list("preload-used", USED, pages);

    bool renumbered = false;
    for (unsigned i = 0; i < table.count; i++)
        renumbered |= table.entries[i].frame != i;
    if (renumbered)
        words[count++] = write_list("frame-numbers", FRAME, table.count);
    words[count++] =
        write_number("frames", table.frames.count ? setting(&table.frames, FRAME) : table.count);
    const struct entry *hand = find_hand();
    if (hand)
        words[count++] = write_number("hand", hand->frame);
    if (table.now.count)
        words[count++] = write_number("now", setting(&table.now, NOW));
    return count;
}
