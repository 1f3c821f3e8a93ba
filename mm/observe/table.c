/* Prints the frame table in blocks that fit a terminal, and writes it whole as an event. */
#include "mm/observe/table.h"
#include "lib/string.h"
#include "mm/observe/grid.h"
#include "mm/observe/history.h"
#include "mm/observe/json.h"
#include "mm/observe/result.h"
#include "mm/policy/common/registry.h"

#define LINE_WIDTH    80
#define LEAST_HEADING 10 /* the width of the rows' names */
#define NOTE_SIZE     128

static int heading_width = LEAST_HEADING, mark_width;
static int text_width, start_width; /* the starting state's column has a width of its own */

static char notes[5][NOTE_SIZE];
static unsigned note_count;

#define add_note(...) format(notes[note_count++], NOTE_SIZE, __VA_ARGS__)

static int *width_of(uint32_t column)
{
    return column == 0 && history.start.change_count ? &start_width : &text_width;
}

static void measure(void)
{
    mark_width = 1 + (grid.shows_r && grid.shows_m);
    for_each_row (row) {
        char name[2 * LABEL_SIZE];
        row_name(row, name, sizeof name);
        heading_width = MAX(heading_width, (int)strlen(name));
        for (uint32_t column = 0; column < grid.column_count; column++) {
            struct cell cell = cell_at(row, column);
            int width = (int)strlen(cell.text) + (row.kind == ROW_FRAME && grid.shows_hand);
            *width_of(column) = MAX(*width_of(column), width);
        }
    }
}

/* A row with nothing in it is left out, except that of the faults. */
static bool is_shown(struct row row, uint32_t first, uint32_t end)
{
    for (uint32_t column = first; column < end; column++)
        if (cell_at(row, column).text[0])
            return true;
    return row.kind == ROW_FAULT;
}

static void print_row(struct row row, uint32_t first, uint32_t end)
{
    char line[2 * LINE_WIDTH], name[2 * LABEL_SIZE], text[LABEL_SIZE + 1];
    row_name(row, name, sizeof name);
    size_t length = format(line, sizeof line, "%-*s", heading_width, name);
    for (uint32_t column = first; column < end; column++) {
        struct cell cell = cell_at(row, column);
        format(text, sizeof text, "%s%s", cell.has_hand ? ">" : "", cell.text);
        length += format(line + length, sizeof line - length, " %*s%-*s", *width_of(column), text,
                         mark_width, cell.marks);
    }
    while (length > 0 && line[length - 1] == ' ')
        length--;
    print("%.*s\n", (int)length, line);
}

static void print_blocks(void)
{
    for (uint32_t first = 0, end = 0; first < grid.column_count; first = end) {
        for (int width = heading_width; end < grid.column_count; end++) {
            width += 1 + *width_of(end) + mark_width;
            if (width > LINE_WIDTH && end > first)
                break;
        }
        for_each_row (row)
            if (is_shown(row, first, end))
                print_row(row, first, end);
        print("\n");
    }
}

static void write_notes(void)
{
    if (grid.shows_r || grid.shows_m || grid.shows_hand) {
        char key[NOTE_SIZE];
        format(key, sizeof key, "%s%s%s", grid.shows_r ? "   * the R bit is set" : "",
               grid.shows_m ? "   + the M bit is set" : "", grid.shows_hand ? "   > the hand" : "");
        add_note("%s", key + 3);
    }
    if (policy->table_note && policy->table_note())
        add_note("%s", policy->table_note());
    if (history.cut_short)
        add_note("The table stops after %u %s.", grid.references,
                 time_is_references() ? "references" : "faults");
    if (!time_is_references() || !counts.refs)
        return;

    uint64_t hits = counts.refs - MIN(counts.faults, counts.refs);
    uint64_t permille = (hits * 1000 + counts.refs / 2) / counts.refs;
    add_note("%llu %s and %llu %s: hit ratio %llu/%llu = %llu.%llu%%", U64(counts.faults),
             counts.faults == 1 ? "fault" : "faults", U64(hits), hits == 1 ? "hit" : "hits",
             U64(hits), U64(counts.refs), U64(permille / 10), U64(permille % 10));
    if (option_given("cold"))
        add_note("%llu without the %llu that %s", U64(counts.faults - counts.cold_faults),
                 U64(counts.cold_faults),
                 options.cold == COLD_FRAMES ? "found a free frame" : "came at a page's first use");
}

static void write_event(void)
{
    const char *separator = "";
    json_begin("table");
    json_raw(",\"rows\":[");
    for_each_row (row) {
        if (!is_shown(row, 0, grid.column_count))
            continue;
        char text[2 * LABEL_SIZE];
        row_name(row, text, sizeof text);
        json_raw("%s[\"%s\"", separator, text);
        for (uint32_t column = 0; column < grid.column_count; column++) {
            struct cell cell = cell_at(row, column);
            format(text, sizeof text, "%s%s%s", cell.has_hand ? ">" : "", cell.text, cell.marks);
            json_raw(",");
            print_json_string(text);
        }
        json_raw("]");
        separator = ",";
    }
    json_raw("],\"notes\":[");
    for (unsigned i = 0; i < note_count; i++)
        json_raw("%s\"%s\"", i ? "," : "", notes[i]);
    json_raw("]");
    json_end();
}

static void print_table(const struct event *event)
{
    if (event->kind != EVENT_END)
        return;
    if (history.length == 0) {
        if (history.cut_short && options.table == TABLE_ON)
            print("There is no table, as more than %u frames are in use.\n", HISTORY_FRAMES);
        return;
    }
    if (options.table == TABLE_AUTO && history.frames > FEW_FRAMES)
        return;
    grid_arrange();
    measure();
    print_blocks();
    write_notes();
    for (unsigned i = 0; i < note_count; i++)
        print("%s\n", notes[i]);
    if (wants_more_than_results())
        write_event();
}

void table_start(void)
{
    static struct listener printer = {print_table};
    bool is_too_long = options.table == TABLE_AUTO && !is_short_string();
    if (is_too_long && options.show)
        print("show= adds rows to the frame table, which this run prints only with table=on.\n");
    if (is_too_long || options.table == TABLE_OFF)
        return;
    grid_start();
    add_listener(&printer);
}
