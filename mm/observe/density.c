/* A grid of counters, with time across and pages down. When it runs out of columns, each column
 * takes twice the time. When it runs out of rows, each row takes twice as many neighbouring pages.
 */
#include "mm/observe/density.h"
#include "lib/string.h"
#include "mm/observe/json.h"

#define COLUMNS  512
#define ROWS     256
#define CLOSE_UP 1024

enum {
    FAULTS,
    HITS,
    KINDS
};

typedef uint16_t counters[KINDS][COLUMNS];

/* In rising order of process and page. The rows from row_count up are spare, and hold zeroes. */
static struct row {
    struct page_name name; /* of its lowest page */
    uint64_t page;
    counters *counts;
} rows[ROWS];

static unsigned row_count, page_shift, time_shift;

/* Consecutive steps, from the latest power of two. One stretch is complete while the next fills. */
static struct touch {
    uint64_t time, page;
    bool is_fault;
} * filling, *complete;

static uint64_t touches_seen, next_stretch = CLOSE_UP;

void density_start(void)
{
    counters *all = allocate(ROWS, sizeof *all);
    for (unsigned i = 0; i < ROWS; i++)
        rows[i].counts = &all[i];
    filling = allocate(CLOSE_UP, sizeof *filling);
    complete = allocate(CLOSE_UP, sizeof *complete);
}

static uint16_t capped(uint32_t count)
{
    return (uint16_t)MIN(count, UINT16_MAX);
}

static void join_columns(void)
{
    time_shift++;
    for (unsigned i = 0; i < row_count; i++) {
        for (unsigned kind = 0; kind < KINDS; kind++) {
            uint16_t *counts = (*rows[i].counts)[kind];
            for (size_t at = 0; at < COLUMNS; at++)
                counts[at] = at < COLUMNS / 2 ? capped(counts[2 * at] + counts[2 * at + 1]) : 0;
        }
    }
}

/* Less than 0 if the left page belongs in an earlier row, and 0 if both belong in the same. */
static int compare(struct page_name left, struct page_name right)
{
    if (left.process != right.process)
        return left.process < right.process ? -1 : 1;
    uint64_t first = left.number >> page_shift, second = right.number >> page_shift;
    return (first > second) - (first < second);
}

static void move_counts(counters *to, counters *from)
{
    for (unsigned kind = 0; kind < KINDS; kind++)
        for (unsigned at = 0; at < COLUMNS; at++)
            (*to)[kind][at] = capped((*to)[kind][at] + (*from)[kind][at]);
    memset(from, 0, sizeof *from);
}

static void join_rows(void)
{
    page_shift++;
    unsigned kept = 1;
    for (unsigned i = 1; i < row_count; i++) {
        struct row row = rows[i];
        if (compare(rows[kept - 1].name, row.name) == 0) {
            move_counts(rows[kept - 1].counts, row.counts);
        } else {
            rows[i] = rows[kept];
            rows[kept++] = row;
        }
    }
    row_count = kept;
}

/* The place of the page's row, or the place at which that row should be inserted. */
static unsigned place_of(struct page_name name)
{
    unsigned low = 0;
    for (unsigned high = row_count; low < high;) {
        unsigned middle = (low + high) / 2;
        if (compare(rows[middle].name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static struct row *row_of(uint64_t page)
{
    struct page_name name = {page};
    if (workload.page_name)
        name = workload.page_name((uint32_t)page);
    for (;; join_rows()) {
        struct row *row = &rows[place_of(name)], *end = &rows[row_count];
        if (row < end && compare(row->name, name) == 0) {
            if (name.number < row->name.number)
                *row = (struct row){name, page, row->counts};
            return row;
        }
        if (row_count < ROWS) {
            counters *spare = end->counts;
            memmove(row + 1, row, (size_t)(end - row) * sizeof *row);
            *row = (struct row){name, page, spare};
            row_count++;
            return row;
        }
    }
}

static void add_to_close_up(const struct step *step)
{
    if (touches_seen++ < next_stretch)
        return;
    uint64_t place = touches_seen - 1 - next_stretch;
    filling[place] = (struct touch){step->time, step->page, step->kind == STEP_FAULT};
    if (place + 1 == CLOSE_UP) {
        struct touch *earlier = complete;
        complete = filling;
        filling = earlier;
        next_stretch *= 2;
    }
}

void density_add(const struct step *step)
{
    while (step->time >> time_shift >= COLUMNS)
        join_columns();
    uint16_t *counts = (*row_of(step->page)->counts)[step->kind == STEP_FAULT ? FAULTS : HITS];
    counts[step->time >> time_shift] = capped(counts[step->time >> time_shift] + 1);
    add_to_close_up(step);
}

/* One character for each column: the number of binary digits in its count. */
static void write_counts(const uint16_t *counts)
{
    char text[COLUMNS + 1];
    size_t length = 0;
    for (unsigned at = 0; at < COLUMNS; at++) {
        text[at] = "0123456789abcdefg"[counts[at] ? 32 - __builtin_clz(counts[at]) : 0];
        length = counts[at] ? at + 1 : length;
    }
    text[length] = '\0';
    json_raw(",\"%s\"", text);
}

void density_write(void)
{
    char label[LABEL_SIZE];
    json_begin("density");
    json_number("column_time", 1ull << time_shift);
    json_number("row_pages", 1ull << page_shift);
    json_raw(",\"rows\":[");
    for (unsigned i = 0; i < row_count; i++) {
        page_number_label(rows[i].page, label, sizeof label);
        json_raw("%s[\"%s\"", i ? "," : "", label);
        write_counts((*rows[i].counts)[FAULTS]);
        write_counts((*rows[i].counts)[HITS]);
        json_raw("]");
    }
    json_raw("]");
    json_end();

    json_begin("close_up");
    json_raw(",\"points\":[");
    for (const struct touch *touch = complete; touch < complete + CLOSE_UP; touch++) {
        page_number_label(touch->page, label, sizeof label);
        json_raw("%s[%llu,\"%s\",%d]", touch > complete ? "," : "", U64(touch->time), label,
                 touch->is_fault);
    }
    json_raw("]");
    json_end();
}
