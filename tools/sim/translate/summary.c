/* Ends the output with a table that has a row for each address, and with the result line. */
#include "lib/output.h"
#include "lib/string.h"
#include "tools/sim/translate/answers.h"
#include "tools/sim/translate/geometry.h"
#include "tools/sim/translate/numbers.h"
#include "tools/sim/translate/options.h"
#include "tools/sim/translate/tlb_start.h"
#include "tools/sim/translate/working.h"

#define VALUE_SIZE (3 * MAX_LEVELS + 1)
#define CELL_SIZE  (8 * MAX_LEVELS)

bool answers_are_printed = true;

static struct {
    const char *name;
    char value[VALUE_SIZE];
} answers[16];
static size_t answer_count;

static void keep(const char *name, const char *value)
{
    if (!answers_are_printed)
        return;
    require(answer_count < COUNT_OF(answers), "there are more than %zu answers", answer_count);
    answers[answer_count].name = name;
    format(answers[answer_count++].value, VALUE_SIZE, "%s", value);
}

void answer(const char *name, const char *value)
{
    keep(name, value);
    member_raw(name, value);
}

void answer_number(const char *name, uint64_t number)
{
    answer(name, big_text(big_number(number)));
}

void answer_list(const char *name, const char *values)
{
    keep(name, values);
    list_begin(name);
    member_raw(NULL, values);
    list_end();
}

enum column {
    ADDRESS_COLUMN,
    PAGE_COLUMN,
    OFFSET_COLUMN,
    INDEXES_COLUMN,
    SET_COLUMN,
    TAG_COLUMN,
    TLB_COLUMN,
    FAULT_COLUMN,
    FRAME_COLUMN,
    PHYSICAL_COLUMN,
    VALUE_COLUMN,
    TIME_COLUMN,
    COLUMNS
};

/* NULL if the problem has no such column. */
static const char *heading(enum column column)
{
    bool has_frames = has_page_table() || given.dump || given.tlb_preload || given.tlb_table;
    bool can_fault = has_page_table() || given.dump || given.mapped || has_segments();
    const char *const headings[COLUMNS] = {
        [ADDRESS_COLUMN] = "address",
        [PAGE_COLUMN] = has_segments() ? "segment" : "page",
        [OFFSET_COLUMN] = "offset",
        [INDEXES_COLUMN] = shows_levels() && geometry.levels > 1 ? "indexes" : NULL,
        [SET_COLUMN] = tlb.sets > 1 ? "set" : NULL,
        [TAG_COLUMN] = tlb.sets > 1 ? "tag" : NULL,
        [TLB_COLUMN] = tlb.size ? "TLB" : NULL,
        [FAULT_COLUMN] = can_fault ? "fault" : NULL,
        [FRAME_COLUMN] = has_frames ? "frame" : NULL,
        [PHYSICAL_COLUMN] = has_frames || has_segments() ? "physical" : NULL,
        [VALUE_COLUMN] = given.dump ? "value" : NULL,
        [TIME_COLUMN] = accesses_are_timed() ? "time (ns)" : NULL,
    };
    return headings[column];
}

static const char *indexes_text(uint64_t page)
{
    static char text[CELL_SIZE];
    for (size_t level = 0, length = 0; level < geometry.levels; level++)
        length += format(text + length, sizeof text - length, level ? "/%s" : "%s",
                         in_base(index_at((unsigned)level, page)));
    return text;
}

/* Row 0 has the headings. */
static const char *cell_text(size_t row, enum column column)
{
    if (row == 0)
        return heading(column);
    const struct access *access = &accesses.each[row - 1];
    switch (column) {
    case ADDRESS_COLUMN:
        return address_text(access);
    case PAGE_COLUMN:
        return has_segments() ? big_text(big_number(access->process)) : in_base(access->page);
    case OFFSET_COLUMN:
        return in_base(access->offset);
    case INDEXES_COLUMN:
        return indexes_text(access->page);
    case SET_COLUMN:
        return in_base(tlb_set_of(&tlb, access->page));
    case TAG_COLUMN:
        return in_base(tlb_tag_of(&tlb, access->page));
    case TLB_COLUMN:
        return access->tlb_hit ? "hit" : "miss";
    case FAULT_COLUMN:
        return access->fault ? "yes" : "no";
    case FRAME_COLUMN:
        return access->has_physical ? in_base(access->frame) : "-";
    case PHYSICAL_COLUMN:
        return access->has_physical ? in_base(access->physical) : "-";
    case VALUE_COLUMN:
        return access->has_value ? in_base(access->value) : "-";
    default:
        return big_text(big_number(access->ns));
    }
}

static void write_address_table(void)
{
    int widths[COLUMNS] = {0}; /* 0 for a column that is left out */
    for (enum column column = 0; column < COLUMNS; column++) {
        if (!heading(column))
            continue;
        size_t measured = working_is_json() ? 0 : accesses.count;
        for (size_t row = 0; row <= measured; row++) {
            int width = (int)strlen(cell_text(row, column));
            widths[column] = MAX(widths[column], width);
        }
    }
    for (size_t row = 0; row <= accesses.count; row++) {
        list_begin(NULL);
        for (enum column column = 0; column < COLUMNS; column++) {
            if (widths[column] && working_is_json())
                member_text(NULL, cell_text(row, column));
            else if (widths[column])
                print("%s%*s", column ? "  " : "", widths[column], cell_text(row, column));
        }
        list_end();
        if (!working_is_json())
            print(row == accesses.count ? "\n\n" : "\n");
    }
}

static void write_pair(const char *name, const char *value)
{
    list_begin(NULL);
    member_text(NULL, name);
    member_text(NULL, value);
    list_end();
}

static void count_outcomes(void)
{
    uint64_t faults = 0, hits = 0;
    for_each_access(access)
    {
        faults += access->fault;
        hits += access->tlb_hit;
    }
    answer_number("refs", accesses.count);
    answer_number("faults", faults);
    if (tlb.size) {
        answer_number("tlb_hits", hits);
        answer_number("tlb_misses", accesses.count - hits);
    }
}

void write_summary(void)
{
    if (accesses.count)
        count_outcomes();
    if (accesses.count > EXPLAINED_ADDRESSES && !working_is_json())
        print("The working is shown only for the first %d addresses.\n\n", EXPLAINED_ADDRESSES);
    list_begin("table");
    if (accesses.count) {
        write_address_table();
    } else {
        write_pair("quantity", "value");
        for (size_t i = 0; i < answer_count; i++)
            write_pair(answers[i].name, answers[i].value);
    }
    list_end();
    if (working_is_json())
        return;
    print("result");
    for (size_t i = 0; i < answer_count; i++)
        print(" %s=%s", answers[i].name, answers[i].value);
    print(" exit=0\n");
}
