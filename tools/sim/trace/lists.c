/* Rows of nothing but values: one string, or something that only the user can name. The tallies
 * here are by position. */
#include "lib/notice.h"
#include "lib/options.h"
#include "lib/references.h"
#include "lib/string.h"
#include "tools/sim/trace/layout.h"
#include "tools/sim/trace/text.h"

#define NARROW_TABLE 3 /* nobody wraps a string after so few pages */
#define COUNTER_ROWS 3 /* a first column that counts this far is no accident */
#define RISING_ROWS  8 /* nor is any column that rises for so long */

static const struct row *const first = head.rows;
static const struct tally *const all = tallies;

/* Whether several lines of several values may be a table, rather than one string wrapped. */
static bool may_be_table(void)
{
    const struct row *title = &head.titles[MAX(head.title_count, 1) - 1];
    bool has_header =
        head.title_count && has_columns(title) &&
        title->cells[title->count - 1].column == first->cells[first->count - 1].column;
    /* The times 1, 2, 3... in one row, above the pages in another. */
    bool has_times =
        all->steps >= first->count - 1 &&
        (first->count == MAX_CELLS || (head.count == 2 && first[1].count == first->count));
    bool rises = head.count >= COUNTER_ROWS && tallies[1].steps == head.count - 1;
    for (unsigned column = 1; head.count >= RISING_ROWS && column <= first->count; column++)
        rises |= tallies[column].rises == head.count - 1;
    return first->count <= NARROW_TABLE || has_header || has_times || rises;
}

/* Each piece of advice is whole: a column that it left unused could be the processes. */
static void doubt_table(void)
{
    unsigned left = has_columns(first) ? first->cells[0].column : 1;
    unsigned right = has_columns(first) ? first->cells[1].column : 2;
    char advice[256] = "";
    size_t length = 0;
#define OFFER(suits, ...)                                                                          \
    length += (suits) ? format(advice + length, sizeof advice - length, __VA_ARGS__) : 0
    bool two = first->count == 2 && first[1].count <= 2;
    OFFER(first[1].count > first->count, "skip=%llu if it is no part of the string; ",
          U64(first->line));
    OFFER(two && tallies[1].opens, "format=pairs for (page, offset); ");
    OFFER(two, "format=column:%u pid-column=%u for a process and a page; ", right, left);
    OFFER(two && tallies[1].words[DINERO] == head.count,
          "format=dinero for a label and a hex address; ");
    OFFER(two && tallies[2].words[WRITE_FLAG] == head.count, "write-column=%u if 1 marks a write; ",
          right);
    if (text.typed)
        notice("the lines of refs= are read as one string. If they are a table, give %s"
               "format=column:N for the column of pages",
               advice);
    else
        refuse(first->line,
               "'%s' may be a row of a table or a part of one string. Give %s"
               "format=column:N for the column of pages in another table; or format=string to "
               "read every value. Write numbers without thousands separators",
               shown(first), advice);
}

/* Beside preloaded pages of several digits, a lone 12345 is one more such page. */
static bool has_long_pages(const char *list)
{
    while (list && *list && !(is_digit(list[0]) && is_digit(list[1])))
        list++;
    return list && *list;
}

static void consider_unseparated(void)
{
    const struct cell *cell = first->cells;
    const struct row *last = &head.rows[head.count - 1];
    bool digits = is_digit(cell->text[0]);
    if (string_page_size(false) || head.count == HEAD_ROWS ||
        (digits && has_long_pages(options.preload)) ||
        (layout.notation && (layout.notation != LETTERS || digits)) ||
        (all->cells == 1 && digits && text.typed && strchr(options.refs, ',')))
        return;

    if (all->cells == 1 && all->unseparated) {
        layout = (struct layout){STRING, .unseparated = true};
        notice("each %s of '%s' is read as a page%s", digits ? "digit" : "letter", shown(first),
               digits ? "; give format=decimal if it is one page, or pagesize=N if it is an address"
               : strpbrk(cell->text, "wW") ? ", w included; mark writes as in a,bw,c"
                                           : "");
    } else if (all->cells == 1 && all->numbers && cell->value.digit_count > 1 &&
               !cell->value.ornate) {
        layout.doubted = true;
        notice("'%s' is read as one reference; give format=digits if each digit is a page",
               shown(first));
    } else if (all->cells <= 3 && all->unseparated == 1 && last > first &&
               last->cells->length > 4) {
        notice("line %llu is read as a page; give skip=%llu if the string is the last line alone, "
               "with a page in each character",
               U64(first->line), U64(last->line - 1));
    } else if (all->unseparated == all->cells && !all->bare_hex && all->bits < all->cells) {
        notice("these long numbers are read as pages; give pagesize=N if they are addresses, or "
               "format=digits if each digit is a page");
    }
}

void recognise_list(void)
{
    bool one_line = head.rows[head.count - 1].line == first->line, first_is_whole = true;
    for (unsigned i = 0; i < first->count; i++)
        first_is_whole &= first->cells[i].value.kind != NO_VALUE;
    if (head.label.count && !head.label_names_references && !one_line)
        refuse(first->line,
               "the values after '%s' may or may not be references. Give skip=%llu if "
               "they are not, or format=string if they are",
               shown(&head.label), U64(first->line));

    bool only_a_string =
        head.label.count || options.marked_ticks || (head.in_brackets && tallies[2].cells);
    bool single = first->count == 1 && !first->cells->joint;
    layout.shape = single && !only_a_string && !text.typed ? ONE_A_LINE : STRING;
    if (!only_a_string && first->count > 1 && !one_line && may_be_table() &&
        (first_is_whole || tallies[2].cells * 2 >= head.count))
        doubt_table();

    /* What the punctuation suggests, and this reading ignores. */
    if (all->barred > 0 && all->barred < all->cells - 1 && !options.marked_ticks)
        notice("each | is passed over; give tick=marked to make it a tick");
    if (all->cells >= 4 && all->opens * 2 == all->cells)
        notice("both numbers in each bracket are read as pages; give format=pairs for (page, "
               "offset), and pid-column=1 with it for (process, page)");
    if (all->letters >= 4 && all->words[READ_WRITE] * 2 == all->letters)
        notice("R and W are read as pages, like the other letters; mark writes as in a,bw,c");
    consider_unseparated();
}
