/* Programs print their references among words: "Access: 6  hit or miss?". Such a line looks like a
 * title, so these rules are tried only when the titles never end or run straight into data. */
#include "lib/string.h"
#include "tools/sim/trace/layout.h"
#include "tools/sim/trace/text.h"

#include <strings.h>

#define NAMES_A_REFERENCE  (NAME_PAGE | NAME_ADDRESS | NAME_REFERENCE | NAME_ACCESS | NAME_WRITE)
#define MOST_CLOSING_LINES 3 /* of totals, after the references */

/* From 1, or 0 if there is none. A lone letter is more likely a word. */
static unsigned first_number(const struct row *row)
{
    for (unsigned i = 0; i < row->count; i++)
        if (row->cells[i].value.kind &&
            (row->cells[i].value.kind != LETTER || (i > 0 && strchr(row->cells[i - 1].text, ':'))))
            return i + 1;
    return 0;
}

static bool starts_like(const struct row *row, const char *label)
{
    return strcasecmp(row->cells->text, label) == 0 ||
           (row->cells->access && is_among(label, strlen(label), "r w read write l s load store"));
}

static bool has_value_at(const struct row *row, unsigned position)
{
    return position > 1 && position <= row->count && row->cells[position - 1].value.kind;
}

bool is_labelled_line(const struct row *row)
{
    return starts_like(row, head.line_label);
}

/* Returns the first of the titles, up to `last`, that are like that one. */
static unsigned start_of_run(unsigned last, unsigned position)
{
    unsigned first = last + 1;
    while (first > 0 && has_value_at(&head.titles[first - 1], position) &&
           starts_like(&head.titles[first - 1], head.titles[last].cells->text))
        first--;
    return first;
}

static bool adopt_run(unsigned last)
{
    const struct row *model = &head.titles[last];
    unsigned position = layout.page ? layout.page : first_number(model);
    unsigned first = start_of_run(last, position);
    if (last + 1 - first < (layout.page ? 1u : 2u) ||
        model->cells->length >= sizeof head.line_label)
        return false;
    if (!layout.page && (position != first_number(&head.titles[first]) ||
                         !(name_meanings(&model->cells[position - 2]) & NAMES_A_REFERENCE)))
        refuse(head.titles[first].line,
               "'%s' is not a reference. If each line like it holds one, give format=column:N, "
               "where the page is the line's Nth word",
               shown(&head.titles[first]));

    format(head.line_label, sizeof head.line_label, "%s", model->cells->text);
    for (unsigned i = first; i < head.title_count; i++)
        head.rows[head.count++] = head.titles[i];
    head.title_count = first;
    head.label = (struct row){0};
    layout = (struct layout){TABLE, layout.notation, .page = position, .last = MAX_CELLS,
                             .by_position = true};
    return true;
}

bool labelled_lines_adopt(void)
{
    if (layout.shape && (layout.shape != TABLE || layout.last))
        return false;
    for (unsigned closing = 0; closing <= MOST_CLOSING_LINES && closing < head.title_count;
         closing++)
        if (adopt_run(head.title_count - 1 - closing))
            return true;
    return false;
}
