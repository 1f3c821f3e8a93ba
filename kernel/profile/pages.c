/* The notes are in tables of 1,024 pages, like page tables. A table stays with its address space's
 * number when the process ends, and serves the next process that gets that number. */
#include "kernel/profile/pages.h"
#include "kernel/profile/pool.h"
#include "lib/string.h"

#define PIECE_SIZE 16 /* malloc's blocks start at multiples of this */
#define PIECES     (PAGE_SIZE / PIECE_SIZE)
#define BUCKETS    1024

struct page_note {
    line_t line : 30;
    bool was_loaded : 1;
    bool is_mixed : 1; /* several lines have blocks in it, so `pieces` replaces `line` */
    line_t *pieces;
};

static struct note_table {
    uint32_t key;
    line_t line; /* of all its pages, for as long as `notes` is NULL */
    struct page_note *notes;
    struct note_table *next;
} * buckets[BUCKETS];

static struct note_table *find_table(page_t page, bool may_make)
{
    uint32_t key = page / TABLE_ENTRIES;
    struct note_table **link = &buckets[(key + key / BUCKETS * 37) % BUCKETS];
    while (*link && (*link)->key != key)
        link = &(*link)->next;
    if (!*link && may_make && (*link = pool_allocate(sizeof **link)))
        (*link)->key = key;
    return *link;
}

static bool make_notes(struct note_table *table)
{
    if (table->notes)
        return true;
    table->notes = pool_allocate(TABLE_ENTRIES * sizeof *table->notes);
    for (unsigned i = 0; table->notes && table->line && i < TABLE_ENTRIES; i++)
        table->notes[i].line = table->line;
    return table->notes;
}

static struct page_note note_of(page_t page)
{
    const struct note_table *table = find_table(page, false);
    if (table && table->notes)
        return table->notes[page % TABLE_ENTRIES];
    return (struct page_note){table ? table->line : NO_LINE};
}

static bool make_pieces(struct page_note *note)
{
    if (!note->pieces)
        note->pieces = pool_allocate(PIECES * sizeof *note->pieces);
    return note->pieces;
}

void note_loaded(page_t page)
{
    struct note_table *table = find_table(page, true);
    if (table && make_notes(table))
        table->notes[page % TABLE_ENTRIES].was_loaded = true;
}

bool was_loaded(page_t page)
{
    return note_of(page).was_loaded;
}

/* Where a range leaves the page or the table, of this size, in which it starts. */
static uint32_t end_within(uint32_t start, uint32_t end, uint32_t size)
{
    return MIN(end, start - start % size + size);
}

void forget_loads(const struct space *space, uint32_t start, uint32_t end)
{
    for (uint32_t next; start < end; start = next) {
        next = end_within(start, end, TABLE_SPAN);
        const struct note_table *table = find_table(page_of(space, start), false);
        for (uint32_t at = start; table && table->notes && at < next; at += PAGE_SIZE)
            table->notes[at / PAGE_SIZE % TABLE_ENTRIES].was_loaded = false;
    }
}

/* The first line to allocate in a page gets all of it, so that most pages need no pieces. */
static void set_in_page(struct page_note *note, uint32_t start, uint32_t end, line_t line)
{
    if (end - start == PAGE_SIZE || (!note->is_mixed && note->line == NO_LINE)) {
        note->line = line;
        note->is_mixed = false;
    } else if (!note->is_mixed && note->line != line && make_pieces(note)) {
        for (unsigned i = 0; i < PIECES; i++)
            note->pieces[i] = note->line;
        note->is_mixed = true;
    }
    for (uint32_t at = start; note->is_mixed && at < end; at += PIECE_SIZE)
        note->pieces[at % PAGE_SIZE / PIECE_SIZE] = line;
}

static void set_in_table(struct note_table *table, uint32_t start, uint32_t end, line_t line)
{
    if (!table->notes && end - start == TABLE_SPAN) {
        table->line = line;
        return;
    }
    for (uint32_t next; start < end && make_notes(table); start = next) {
        next = end_within(start, end, PAGE_SIZE);
        set_in_page(&table->notes[start / PAGE_SIZE % TABLE_ENTRIES], start, next, line);
    }
}

void set_allocating_line(const struct space *space, uint32_t start, uint32_t end, line_t line)
{
    for (uint32_t next; start < end; start = next) {
        next = end_within(start, end, TABLE_SPAN);
        struct note_table *table = find_table(page_of(space, start), line != NO_LINE);
        if (table)
            set_in_table(table, start, next, line);
    }
}

line_t allocating_line(const struct space *space, uint32_t address)
{
    struct page_note note = note_of(page_of(space, address));
    return note.is_mixed ? note.pieces[address % PAGE_SIZE / PIECE_SIZE] : note.line;
}

static void copy_note(struct page_note *to, const struct page_note *from)
{
    to->line = from->line;
    to->was_loaded = from->was_loaded;
    to->is_mixed = from->is_mixed && make_pieces(to);
    if (to->is_mixed)
        memcpy(to->pieces, from->pieces, PIECES * sizeof *to->pieces);
}

void copy_page_notes(const struct space *parent, const struct space *child)
{
    for (uint32_t start = 0; start < KERNEL_BASE; start += TABLE_SPAN) {
        const struct note_table *from = find_table(page_of(parent, start), false);
        if (!from || !from->notes) {
            set_allocating_line(child, start, start + TABLE_SPAN, from ? from->line : NO_LINE);
            continue;
        }
        struct note_table *to = find_table(page_of(child, start), true);
        for (unsigned i = 0; to && i < TABLE_ENTRIES && make_notes(to); i++)
            copy_note(&to->notes[i], &from->notes[i]);
    }
}
