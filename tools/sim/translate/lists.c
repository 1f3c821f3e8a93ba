/* Cuts a typed list, such as map=0:4,1:7 or mapped=0..0x1fff, into the cells of a table. */
#include "lib/output.h"
#include "lib/string.h"
#include "tools/sim/translate/cells.h"

#define SEPARATORS ",; \t\r\n[]{}()"
#define MOST_PARTS 3

/* A copy in which each joint is a colon with no spaces beside it, and digits are not grouped. */
static char *tidied(const char *list, const char *joint)
{
    char *copy = allocate(strlen(list) + 1, 1), *to = copy;
    for (const char *at = list; *at;) {
        const char *after_spaces = at + strspn(at, " ");
        size_t length = strncmp(after_spaces, joint, strlen(joint)) == 0 ? strlen(joint) : 0;
        if (*joint == ':' && strncmp(after_spaces, "->", 2) == 0)
            length = 2;
        if (length) {
            *to++ = ':';
            at = after_spaces + length + strspn(after_spaces + length, " ");
        } else if (*at++ != '_') {
            *to++ = at[-1];
        }
    }
    return copy;
}

static struct source empty_source(const char *name, const char *list)
{
    if (!list[strspn(list, SEPARATORS)])
        bad_input("%s is empty", name);
    size_t most_items = 1;
    for (const char *at = list; *at; at++)
        most_items += strchr(SEPARATORS, *at) != NULL;
    return (struct source){{.entries = allocate(most_items, sizeof(struct entry))}, name, true};
}

struct item {
    struct entry *entry;
    struct cell *parts;
    unsigned count; /* 0 if the item has an empty part, or too many */
    struct cell whole;
};

/* Adds an entry without cells, and cuts the next item at its colons. Returns false at the end. */
static bool next_item(const char **at, struct source *source, struct item *item)
{
    *at += strspn(*at, SEPARATORS);
    size_t length = strcspn(*at, SEPARATORS);
    if (length == 0)
        return false;
    char *whole = memcpy(allocate(length + 1, 2), *at, length);
    char *part = memcpy(whole + length + 1, *at, length);
    *at += length;
    *item = (struct item){&source->table.entries[source->table.count++],
                          allocate(MOST_PARTS, sizeof(struct cell)), .whole = {whole, length}};
    item->entry->line = source->table.count;
    for (bool is_last = false; !is_last; part += length + 1) {
        length = strcspn(part, ":");
        if (length == 0 || item->count == MOST_PARTS) {
            item->count = 0;
            break;
        }
        is_last = !part[length];
        part[length] = '\0';
        item->parts[item->count] = (struct cell){part, length};
        cell_classify(&item->parts[item->count++]);
    }
    return true;
}

struct source source_from_list(const char *name, const char *list, enum role first,
                               enum role second, const char *form)
{
    struct source source = empty_source(name, list);
    bool *has = source.table.has;
    has[first] = has[second] = true;
    const char *at = tidied(list, ":");
    for (struct item item; next_item(&at, &source, &item);) {
        if (source.table.count == 1)
            has[PROCESS] = first == PAGE && item.count == 3;
        if (item.count != 2u + has[PROCESS])
            refuse_entry(&source, item.entry, "'%s' does not have the form %s%s",
                         shown_cells(&item.whole, 1), has[PROCESS] ? "PROCESS:" : "", form);
        item.entry->cells[PROCESS] = has[PROCESS] ? item.parts : NULL;
        item.entry->cells[first] = &item.parts[item.count - 2];
        item.entry->cells[second] = &item.parts[item.count - 1];
    }
    return source;
}

struct range *read_ranges(const char *name, const char *list, unsigned *count)
{
    if (strchr(list, ':'))
        bad_input("%s cannot hold a colon: write a range as in 4..7", name);
    struct source source = empty_source(name, list);
    const char *at = tidied(list, "..");

    /* Both ends of a range go into one column, so that they are read in the same base. */
    struct source ends = source;
    ends.table.entries = allocate(strlen(list) + 1, sizeof(struct entry));
    for (struct item item; next_item(&at, &source, &item);) {
        if (item.count != 1 && item.count != 2)
            refuse_entry(&source, item.entry, "write a number, or a range as in 4..7");
        struct entry *pair = &ends.table.entries[ends.table.count];
        pair[0] = pair[1] = *item.entry;
        pair[0].cells[FRAME] = item.parts;
        pair[1].cells[FRAME] = &item.parts[item.count - 1];
        ends.table.count += 2;
    }
    *count = source.table.count;
    struct range *ranges = allocate(*count, sizeof *ranges);
    for (size_t i = 0; i < *count; i++) {
        ranges[i].first = number_in(&ends, &ends.table.entries[2 * i], FRAME);
        ranges[i].last = number_in(&ends, &ends.table.entries[2 * i + 1], FRAME);
    }
    return ranges;
}
