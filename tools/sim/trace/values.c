/* Turns rows into references, and says what is wrong with one that departs from the layout. */
#include "lib/notice.h"
#include "lib/options.h"
#include "lib/output.h"
#include "lib/string.h"
#include "tools/sim/trace.h"
#include "tools/sim/trace/batch.h"
#include "tools/sim/trace/text.h"

#include <ctype.h>
#include <stdlib.h>

/* A range may be longer than any batch, so a row's references wait here. */
static struct run {
    uint64_t number, last;
    uint32_t process;
    enum reference_kind kind;
} * runs;
static size_t run_count, run_capacity, runs_taken;

static struct progress {
    uint64_t line, items; /* of the cell in hand */
    uint64_t end_line;    /* of a -1 that ends the string */
    uint64_t other_line;  /* the first without the label that the others have */
    bool finished;
} now;

static void queue(struct run run)
{
    if (run_count == run_capacity) {
        run_capacity = MAX(1024, 2 * run_capacity);
        struct run *larger = realloc(runs, run_capacity * sizeof *runs);
        if (!larger)
            refuse(now.line, "there is no memory to hold this line");
        runs = larger;
    }
    runs[run_count++] = run;
}

static void queue_ticks(uint32_t bars)
{
    if (bars && options.marked_ticks)
        queue((struct run){1, bars, .kind = REFERENCE_TICK});
}

static _Noreturn void refuse_cell(const struct cell *cell, const char *cause, const char *more)
{
    if (text.typed && layout.shape != TABLE)
        bad_input("item %llu of the reference string, '%s', %s%s", U64(now.items),
                  shown_cells(cell, 1), cause, more);
    if (now.line == head.rows->line && head.count > 1 && !*more)
        refuse(now.line, "'%s' %s; give skip=%llu if this line is a title", shown_cells(cell, 1),
               cause, U64(now.line));
    refuse(now.line, "'%s' %s%s", shown_cells(cell, 1), cause, more);
}

/* What is wrong with a cell that is no value in any notation. */
static const char *fault_of_text(const char *at)
{
    if (at[0] == '-' && is_digit(at[1]))
        return "is negative";
    if (strstr(at, "...") || strstr(at, "\u2026") ||
        (is_digit(at[0]) && !at[strspn(at, "0123456789-")]))
        return "is not a page: write a range as in 1..100, and put commas between pages";

    if (is_digit(at[0]) && strchr(at, '*'))
        return "has a *: if that marks a write, put w in its place";
    if (is_digit(at[0]) && (strstr(at, "E+") || strstr(at, "e+")))
        return "is rounded, as by a spreadsheet: format its column as text";
    if (is_digit(at[0]) && !at[strspn(at, "0123456789.,'")])
        return "has a fraction or a thousands separator: write plain whole numbers";
    if (layout_is_binary())
        return "is not a binary number";
    if (layout.notation == LETTERS)
        return "is not a single letter, as the other pages are";
    return layout_is_hex() ? "is not a hex address" : "is not a decimal number";
}

static uint64_t binary_number_of(const struct cell *cell, struct value value)
{
    bool is_marked = value_strip_binary_mark(&value);
    if (!value_is_bits(&value))
        refuse_cell(cell, "is not a binary number, as the others are", "");
    if (layout.notation == BINARY_IF_MARKED && !is_marked)
        refuse_cell(cell, "lacks the 0b that the other numbers have; if it is binary too, give ",
                    format_with(BINARY));
    uint64_t number;
    if (!value_number(&value, 2, &number))
        refuse_cell(cell, "does not fit in 64 bits", "");
    return number;
}

/* The value is all or part of the cell. */
static uint64_t number_of(const struct cell *cell, struct value value)
{
    if (!value.kind)
        refuse_cell(cell, fault_of_text(cell->text), "");
    if (layout_is_binary() && value.kind != MARKED_HEX)
        return binary_number_of(cell, value);
    if (layout.notation == MIXED &&
        value_strip_binary_mark(&(struct value){value.kind, value.digits, value.digit_count}))
        return binary_number_of(cell, value);
    bool is_decimal =
        layout.notation == DECIMAL || (layout.notation == MIXED && value.kind != MARKED_HEX);
    bool hex = !is_decimal && layout.notation != LETTERS;
    if (layout.notation == LETTERS && value.kind != LETTER)
        refuse_cell(cell, "is a number among letters", ", not a single letter");
    if (hex &&
        (value.digits[value.digit_count] == '.' ? !cell->joint : !isxdigit((uint8_t)*value.digits)))
        refuse_cell(cell, "is not a hex address", "");
    /* printf's %#x writes zero without the prefix. */
    if (layout.notation == HEX_IF_MARKED && value.kind != MARKED_HEX && !cell_is(cell, "0"))
        refuse_cell(cell, "lacks the 0x or H that the other numbers have; if it is hex too, give ",
                    format_with(HEX));
    if (is_decimal && value.kind == LETTER)
        refuse_cell(cell, "is a letter among numbers",
                    is_access_word(cell, READ_WRITE) ? "; in a string, mark a write as in 7w" : "");
    if (is_decimal && value.kind != DIGITS)
        refuse_cell(cell, "is not a decimal number; if the trace holds hex addresses, give ",
                    format_with(HEX));
    uint64_t number;
    if (!value_number(&value, hex ? 16 : 10, &number))
        refuse_cell(cell, "does not fit in 64 bits",
                    hex || layout.shape == TABLE ? ""
                                                 : "; if each digit is a page, give format=digits");
    return number;
}

static struct run run_of(const struct cell *cell, struct value value)
{
    uint64_t number = number_of(cell, value);
    if (value.prefixes != layout.prefixes)
        refuse_cell(cell, "differs from the first page: ",
                    (value.prefixes ^ layout.prefixes) & HAS_PROCESS
                        ? "name the process of every page, or of none"
                        : "put P before every page, or before none");
    return (struct run){number, number, value.process,
                        value.write ? REFERENCE_WRITE : REFERENCE_READ};
}

static void read_item(const struct cell *cell)
{
    const char *at = cell->text, *end = at + cell->length;
    if (cell->joint == '.') {
        struct run run = run_of(cell, cell->value);
        struct value last = parse_value(strstr(at, "..") + 2, end);
        run.last = number_of(cell, last);
        if ((last.prefixes & HAS_PROCESS) && last.process != run.process)
            refuse_cell(cell, "runs from one process to another", "");
        if (MAX(run.number, run.last) - MIN(run.number, run.last) >= MAX_REFERENCES)
            refuse_cell(cell, "is a longer range than any trace may be", "");
        run.kind |= last.write;
        queue(run);
    } else if (cell->joint || layout.unseparated) {
        while (at < end) {
            size_t length =
                cell->joint ? strcspn(at, "-") : 1u + (is_digit(*at) && to_lower(at[1]) == 'w');
            queue(run_of(cell, parse_value(at, at + length)));
            at += length + (cell->joint != 0);
        }
    } else {
        queue(run_of(cell, cell->value));
    }
}

static void read_list(const struct row *row)
{
    for (const struct cell *cell = row->cells; cell < row->cells + row->count; cell++) {
        now.items++;
        if (cell->after_gap)
            refuse_cell(cell, "comes after an empty item: is a page missing?", "");
        queue_ticks(cell->bars);
        if (cell->value.kind || !cell_is(cell, "and"))
            read_item(cell);
    }
    if (layout.shape == ONE_A_LINE && row->count > 1)
        refuse(row->line,
               "'%s' is several values, where the trace began with one a line. Give "
               "skip=%llu if the string starts here, or format=string if every value is a page. "
               "Write numbers without thousands separators",
               shown(row), U64(row->line - 1));
}

static enum reference_kind read_access(const struct row *row)
{
    const struct vocabulary *words = &access_words[layout.words];
    const struct cell *cell;
    if (!cells_in_column(&layout, row, layout.access, &cell) && layout.words != WRITE_FLAG)
        refuse(row->line, "'%s' lacks its %s", shown(row), words->name);
    if (!cell || cell_is(cell, words->reads))
        return REFERENCE_READ;
    if (cell_is(cell, words->writes))
        return REFERENCE_WRITE;
    if (scan.version >= 2 && cell_is(cell, "x"))
        return REFERENCE_GONE;
    if (layout.words == READ_WRITE && cell_is(cell, "0 1 2"))
        refuse(row->line,
               "'%s' stands where R or W should; give write-column=%u if 1 marks a write",
               cell->text, layout.access);
    refuse(row->line, "'%s' stands where %s should", shown_cells(cell, 1), words->name);
}

static const struct cell *only_cell(const struct row *row, unsigned column, const char *holds)
{
    const struct cell *cell;
    unsigned count = cells_in_column(&layout, row, column, &cell);
    if (count != 1 || cell->joint)
        refuse(row->line, "'%s' has %s in column %u, which holds the %s", shown(row),
               count ? "several values" : "nothing", column, holds);
    return cell;
}

/* Processes may be called 1, P1 or A, which is 1. */
static uint32_t read_process(const struct cell *cell)
{
    uint64_t number;
    if ((cell->value.kind != DIGITS && cell->value.kind != LETTER) ||
        !value_number(&cell->value, 10, &number) || number > UINT32_MAX)
        refuse_cell(cell, "is not a process's number",
                    "; give pid-column=0 to do without processes");
    return (uint32_t)number + (cell->value.kind == LETTER);
}

static void read_table_row(const struct row *row)
{
    enum reference_kind kind = REFERENCE_READ;
    if (layout.access && layout.access < layout.page)
        kind = read_access(row);
    const struct cell *page = only_cell(row, layout.page, "pages");
    struct run run = run_of(page, page->value);
    if (layout.access > layout.page)
        kind = read_access(row);
    if (run.kind == REFERENCE_WRITE && kind != REFERENCE_WRITE && layout.words == READ_WRITE)
        refuse(row->line, "'%s' is marked both as a write and as a read", shown(row));
    run.kind |= kind;
    if (layout.process)
        run.process = read_process(only_cell(row, layout.process, "processes"));
    if (layout.offset) {
        const struct cell *cell = only_cell(row, layout.offset, "offsets");
        uint64_t offset = number_of(cell, cell->value), size = trace_page_size();
        if (size && (offset >= size || run.number >= UINT64_MAX / size))
            refuse_cell(cell, "is an offset beyond the end of its page", ": look at pagesize=");
        run.last = run.number = size ? run.number * size + offset : run.number;
        run.kind |= cell->value.write;
    }

    unsigned last = column_of(&layout, row, row->count - 1);
    bool has_size = layout.may_have_size && row->count == 3 && row->cells[2].value.kind == DIGITS;
    bool has_data = layout.writes_have_data && kind == REFERENCE_WRITE && last == layout.last + 1;
    bool fits = last == layout.last || (last < layout.last && !layout.by_position);
    if (!(fits || has_size || has_data || last == layout.process || head.line_label[0]) ||
        row->count == MAX_CELLS)
        refuse(row->line, "'%s' has %u columns, which does not match the top of the table",
               shown(row), last);
    queue_ticks(row->cells[0].bars);
    queue(run);
    for (unsigned i = 1; i < row->count; i++)
        queue_ticks(row->cells[i].bars);
}

static void read_row(struct row row)
{
    if (now.end_line)
        refuse(now.end_line, "'-1' is negative, and may only end the string");
    now.line = row.line;
    if (head.line_label[0] && !is_labelled_line(&row)) {
        if (row.cells->value.kind)
            refuse(row.line, "'%s' does not start as the lines before it do", shown(&row));
        now.other_line = now.other_line ? now.other_line : row.line;
        return;
    }
    const struct cell *last = &row.cells[row.count - 1];
    if (!last->value.kind && cell_is(last, "-1") && now.items + row.count > 1 &&
        !head.line_label[0] && (layout.shape != TABLE || layout.group || row.count == 1)) {
        now.end_line = row.line;
        scan.bars += last->bars;
        row.count--;
    }
    if (layout.shape != TABLE) {
        read_list(&row);
        return;
    }
    unsigned length = layout.group ? layout.group : MAX_CELLS;
    for (unsigned i = 0; i < row.count; i += length, now.items++)
        read_table_row(&(struct row){row.line, row.cells + i, MIN(length, row.count - i)});
}

void values_start(void)
{
    now = (struct progress){0};
    run_count = runs_taken = 0;
    for (unsigned i = 0; i < head.count; i++)
        read_row(head.rows[i]);
}

static void finish(void)
{
    now.finished = true;
    queue_ticks(scan.bars);
    /* A string that lacks a bracket was probably copied in part. */
    if (scan.open_brackets != 0 && !head.line_label[0])
        refuse(scan.bracket_line, "a bracket is never %s: is a part of the string missing?",
               scan.open_brackets > 0 ? "closed" : "opened");
    if (now.end_line)
        notice("the last value, -1, is read as the end of the string");
    if (now.other_line)
        notice("lines that start with another word, such as line %llu, are passed over",
               U64(now.other_line));
    if (scan.grouped_line)
        notice("groups of digits with only a space between them are read as one number; put commas "
               "between them if they are several");
    if (scan.event_line)
        notice("START and STOP lines, such as line %llu, are passed over: a process's pages stay "
               "until they are evicted",
               U64(scan.event_line));
}

void values_read(struct batch *batch)
{
    while (batch->count < BATCH_SIZE) {
        if (runs_taken < run_count) {
            struct run *run = &runs[runs_taken];
            batch->numbers[batch->count] = run->number;
            batch->processes[batch->count] = run->process;
            batch->references[batch->count++] = make_reference(0, run->kind);
            runs_taken += run->number == run->last;
            run->number += run->number < run->last ? 1 : -1;
            continue;
        }
        if (now.finished)
            return;
        run_count = runs_taken = 0;
        if (!scan.in_line && !now.end_line && !options.marked_ticks && !text.typed)
            read_plain_lines(batch);
        if (batch->count == BATCH_SIZE)
            return;
        struct row row;
        rows_forget();
        if (row_read(&row))
            read_row(row);
        else
            finish();
    }
}
