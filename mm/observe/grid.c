/* A column is a reference, with memory as it is after any tick that falls due. The starting state
 * has a column of its own, and so has a marked tick. */
#include "mm/observe/grid.h"
#include "lib/string.h"
#include "mm/observe/recency.h"
#include "mm/observe/tlb_model.h"
#include "mm/policy/common/registry.h"
#include "mm/replay/start.h"
#include "mm/replay/vectors.h"

struct grid grid;

static struct column {
    const struct step *access; /* NULL if it is no reference */
    const struct past_step *memory;
    const char *heading; /* if it is no reference */
    uint32_t writebacks;
    bool ticked;
} * columns;

static bool shows(const char *what)
{
    return list_has_name(options.show, what);
}

void check_rows_to_show(void)
{
    static const char rows[] = "state,bits,distance,working-set,tlb";
    for (const char *at = options.show; at && *at; at += *at != '\0') {
        char name[LABEL_SIZE];
        int length = 0;
        while (at[length] && at[length] != ',' && at[length] != ' ')
            length++;
        format(name, sizeof name, "%.*s", length, at);
        if (length && !list_has_name(rows, name))
            bad_input("show=%s is not valid: use one or more of show=%s", name, rows);
        at += length;
    }
    if (shows("tlb") && !options.tlb)
        bad_input("show=tlb needs a TLB: give its size with tlb=N");
    if ((shows("distance") || shows("working-set")) && !time_is_references())
        bad_input("show=%s must see every reference: add exact=on", options.show);
}

void grid_start(void)
{
    history_start();
    columns = allocate(history.most_steps + 1, sizeof *columns);
    if (options.show)
        recency_start();
}

static void add_tick(const struct past_step *past, uint32_t number)
{
    if (options.marked_ticks) {
        bool fits = number < vectors.count && strlen(vectors.each[number]) < LABEL_SIZE;
        columns[grid.column_count++] =
            (struct column){.heading = fits ? vectors.each[number] : "|"};
    }
    if (grid.column_count == 0)
        return;
    struct column *column = &columns[grid.column_count - 1];
    column->ticked = true;
    column->writebacks += past->step.writebacks;
    if (time_is_references())
        column->memory = past;
}

static void arrange_columns(void)
{
    if (history.start.change_count)
        columns[grid.column_count++] = (struct column){NULL, &history.start, "start"};
    uint32_t ticks = 0;
    for (uint32_t i = 0; i < history.length; i++) {
        const struct past_step *past = &history.steps[i];
        const struct step *step = &past->step;
        if (step->kind == STEP_TICK) {
            add_tick(past, ticks++);
            continue;
        }
        grid.references++;
        if (step->kind == STEP_FAULT || ticks >= vectors.count) /* a vector stands for its hits */
            columns[grid.column_count++] = (struct column){step, past, NULL, step->writebacks};
    }
}

static uint32_t largest_working_set(void)
{
    const uint64_t *pages;
    uint32_t largest = 0;
    for (uint32_t reference = 0; reference < grid.references; reference++) {
        uint32_t size = working_set(reference, &pages);
        largest = MAX(largest, size);
    }
    return largest;
}

void grid_arrange(void)
{
    arrange_columns();
    if (options.show)
        recency_measure();
    grid.shows_r = policy_reads_bit(policy, "R") || shows("bits");
    grid.shows_m = policy_reads_bit(policy, "M") || shows("bits");
    grid.shows_hand = policy->hand && (grid.shows_r || policy->set_hand);

    uint32_t *rows = grid.row_counts;
    rows[ROW_REFERENCE] = rows[ROW_FAULT] = rows[ROW_VICTIM] = 1;
    rows[ROW_WRITEBACK] = rows[ROW_TICK] = 1;
    rows[ROW_FRAME] = frame_count <= FEW_FRAMES ? frame_count : history.frames;
    rows[ROW_STATE] = table_shows_state() ? rows[ROW_FRAME] : 0;
    rows[ROW_RESIDENT] = policy->variable;
    rows[ROW_DISTANCE] = shows("distance");
    rows[ROW_SET_SIZE] = shows("working-set");
    rows[ROW_SET] = shows("working-set") ? largest_working_set() : 0;
    rows[ROW_ADDRESS] = rows[ROW_OFFSET] = workload.offsets != NULL;
    rows[ROW_IN_FRAME] = rows[ROW_PHYSICAL] = workload.offsets != NULL;
    rows[ROW_TLB_SET] = is_replay() && modelled_tlb.sets > 1;
    rows[ROW_TLB] = is_replay() && modelled_tlb.size > 0;
    rows[ROW_TLB_ENTRY] = shows("tlb") ? modelled_tlb.size : 0;
    rows[ROW_TIME] = workload.costs != NULL;
}

void row_name(struct row row, char *text, size_t size)
{
    static const char *const names[ROW_KINDS] = {
        [ROW_ADDRESS] = "address",     [ROW_REFERENCE] = "reference",
        [ROW_OFFSET] = "offset",       [ROW_FRAME] = "frame",
        [ROW_STATE] = "state",         [ROW_FAULT] = "fault",
        [ROW_VICTIM] = "victim",       [ROW_WRITEBACK] = "write-back",
        [ROW_TICK] = "tick",           [ROW_RESIDENT] = "resident",
        [ROW_DISTANCE] = "distance",   [ROW_SET_SIZE] = "set size",
        [ROW_SET] = "working set",     [ROW_IN_FRAME] = "in frame",
        [ROW_PHYSICAL] = "physical",   [ROW_TLB] = "TLB",
        [ROW_TIME] = "time (ns)",      [ROW_TLB_SET] = "TLB set",
        [ROW_TLB_ENTRY] = "TLB entry",
    };
    const char *name = names[row.kind];
    if (row.kind == ROW_REFERENCE && !time_is_references())
        name = "page";
    else if (row.kind == ROW_STATE && policy->has_counters)
        name = "counter";
    else if (row.kind == ROW_SET && row.index > 0)
        name = "";

    char frame[LABEL_SIZE] = "";
    if (row.kind == ROW_FRAME || row.kind == ROW_STATE)
        frame_label(row.index, frame, sizeof frame);
    else if (row.kind == ROW_TLB_ENTRY && modelled_tlb.sets > 1)
        format(frame, sizeof frame, "%u.%u", row.index / modelled_tlb.ways,
               row.index % modelled_tlb.ways);
    else if (row.kind == ROW_TLB_ENTRY)
        format(frame, sizeof frame, "%u", row.index);
    format(text, size, "%s%s%s", name, *frame ? " " : "", frame);
}

/* With several programs, a page is written as in a trace: 2:0x804a is a page of process 2. */
static void write_page(struct cell *cell, uint64_t page, uint32_t pid)
{
    if (highest_pid > 1 && !page_file_name(page))
        page_name_label((struct page_name){page % (1 << PAGE_NUMBER_BITS), pid}, PAGES_HEX, true,
                        cell->text, sizeof cell->text);
    else
        page_number_label(page, cell->text, sizeof cell->text);
}

static void write_frame(struct cell *cell, frame_t frame, const struct past_step *memory)
{
    const struct frame_view *view = frame_after_step(memory, frame);
    cell->has_hand = grid.shows_hand && memory->hand == frame;
    if (!view) {
        cell->text[0] = '.';
        return;
    }
    write_page(cell, view->page, view->pid);
    format(cell->marks, sizeof cell->marks, "%s%s", grid.shows_r && view->referenced ? "*" : "",
           grid.shows_m && view->modified ? "+" : "");
}

static void write_number(struct cell *cell, uint64_t number)
{
    format(cell->text, sizeof cell->text, "%llu", U64(number));
}

static void write_address(struct cell *cell, uint64_t address)
{
    format(cell->text, sizeof cell->text, workload.style == PAGES_HEX ? "0x%llx" : "%llu",
           U64(address));
}

static void write_word(struct cell *cell, const char *word)
{
    format(cell->text, sizeof cell->text, "%s", word);
}

static void write_working_set(struct cell *cell, struct row row, const struct step *step)
{
    const uint64_t *pages;
    uint32_t size = working_set((uint32_t)step->time - 1, &pages);
    if (row.kind == ROW_SET_SIZE)
        write_number(cell, size);
    else if (row.index < size)
        write_page(cell, pages[row.index], step->pid);
}

static void write_tlb_entry(struct cell *cell, const struct page_name *page)
{
    if (page)
        page_name_label(*page, workload.style, workload.has_processes, cell->text,
                        sizeof cell->text);
    else
        write_word(cell, ".");
}

/* The rows that only a reference has. */
static void write_access(struct cell *cell, struct row row, const struct step *step)
{
    uint32_t reference = (uint32_t)step->time - 1;
    switch (row.kind) {
    case ROW_ADDRESS:
        write_address(cell, workload.page_name((uint32_t)step->page).number * workload.page_size +
                                workload.offsets[reference]);
        break;
    case ROW_REFERENCE:
        write_page(cell, step->page, step->pid);
        cell->marks[0] = step->write ? 'w' : '\0';
        break;
    case ROW_OFFSET:
        write_address(cell, workload.offsets[reference]);
        break;
    case ROW_FAULT:
        write_word(cell, step->kind == STEP_FAULT ? "F" : "");
        break;
    case ROW_VICTIM:
        if (step->evicted)
            write_page(cell, step->victim, step->victim_pid);
        break;
    case ROW_DISTANCE:
        if (stack_distance(reference) == INFINITE_DISTANCE)
            write_word(cell, "inf");
        else
            write_number(cell, stack_distance(reference));
        break;
    case ROW_SET_SIZE:
    case ROW_SET:
        write_working_set(cell, row, step);
        break;
    case ROW_IN_FRAME:
        frame_label(step->frame, cell->text, sizeof cell->text);
        break;
    case ROW_PHYSICAL:
        write_address(cell, physical_address(reference, step->frame));
        break;
    case ROW_TLB:
        write_word(cell, tlb_model_was_hit(reference) ? "hit" : "miss");
        break;
    case ROW_TLB_SET:
        write_number(cell,
                     tlb_set_of(&modelled_tlb, workload.page_name((uint32_t)step->page).number));
        break;
    case ROW_TLB_ENTRY:
        write_tlb_entry(cell, tlb_model_held(reference, row.index));
        break;
    case ROW_TIME:
        write_number(cell, workload.costs[reference].ns);
        break;
    default:
        break;
    }
}

struct cell cell_at(struct row row, uint32_t place)
{
    const struct column *column = &columns[place];
    const struct frame_view *view;
    struct cell cell = {0};
    if (row.kind == ROW_FRAME)
        write_frame(&cell, row.index, column->memory);
    else if (row.kind == ROW_STATE && (view = frame_after_step(column->memory, row.index)))
        write_word(&cell, view->state);
    else if (row.kind == ROW_WRITEBACK && column->writebacks)
        format(cell.text, sizeof cell.text, column->writebacks == 1 ? "W" : "%u",
               column->writebacks);
    else if (row.kind == ROW_TICK && column->ticked)
        write_word(&cell, "T");
    else if (row.kind == ROW_RESIDENT)
        write_number(&cell, column->memory->resident);
    else if (column->access)
        write_access(&cell, row, column->access);
    else if (row.kind == ROW_REFERENCE)
        write_word(&cell, column->heading);
    return cell;
}
