/* Draws the counts, the fault rate, swap use, the resident sets and the latest step in words. */
#include "kernel/screen/status.h"
#include "drivers/pit.h"
#include "drivers/vga.h"
#include "kernel/process.h"
#include "kernel/screen/map.h"
#include "lib/string.h"
#include "mm/observe/narration.h"
#include "mm/observe/result.h"
#include "mm/policy/common/registry.h"
#include "mm/swap/queue.h"

#define COUNTS_ROW (LEGEND_ROW + 1)
#define STORY_ROW  (COUNTS_ROW + 3)
#define KEYS_ROW   1
#define TEXT_WIDTH (VGA_COLUMNS - 2)

#define RATE_FAULTS 32 /* the fault rate is an average over this many faults */

static struct step latest;
static bool has_begun;
static uint64_t fault_times[RATE_FAULTS], faults_seen, start_time;

static uint64_t rate_clock(void)
{
    return time_is_references() ? counts.refs : microseconds();
}

void status_note_step(const struct step *step)
{
    latest = *step;
    has_begun = true;
    if (step->kind != STEP_FAULT)
        return;
    uint64_t *oldest = &fault_times[faults_seen++ % RATE_FAULTS];
    if (faults_seen > RATE_FAULTS)
        start_time = *oldest;
    *oldest = rate_clock();
}

void draw_title(const char *state, const char *detail)
{
    vga_clear_rows(0, 1, VGA_INVERSE);
    vga_print(0, 1, VGA_INVERSE, "trap14   policy=%s   frames=%u", policy->name, frame_count);
    vga_print(0, VGA_COLUMNS - 22, VGA_INVERSE, "%8s  %11s", state, detail);
}

void draw_keys(const char *keys)
{
    vga_clear_rows(KEYS_ROW, 1, VGA_WHITE_ON_BLUE);
    vga_print(KEYS_ROW, 1, VGA_WHITE_ON_BLUE, "%s", keys);
}

static void draw_counts(void)
{
    unsigned column = vga_print(COUNTS_ROW, 1, VGA_WHITE_ON_BLUE, "faults %llu   write-backs %llu",
                                U64(counts.faults), U64(counts.writebacks));
    if (!has_begun && !time_is_references())
        start_time = rate_clock();
    uint64_t faults = MIN(faults_seen, RATE_FAULTS), span = MAX(rate_clock() - start_time, 1);
    if (time_is_references())
        vga_print(COUNTS_ROW, column, VGA_WHITE_ON_BLUE,
                  "   references %llu   fault rate %llu.%llu%%", U64(counts.refs),
                  U64(faults * 100 / span), U64(faults * 1000 / span % 10));
    else
        vga_print(COUNTS_ROW, column, VGA_WHITE_ON_BLUE, "   time %u ms   fault rate %llu/s",
                  workload.elapsed_ms(), U64(faults * 1000000 / span));
    vga_print(COUNTS_ROW + 1, 1, VGA_WHITE_ON_BLUE,
              "swap: %u of %u slots used   %llu pages in   %llu out", slots.total - slots.free,
              slots.total, U64(swap_counts.pages_in), U64(swap_counts.pages_out));
}

static void draw_resident_sets(void)
{
    unsigned row = COUNTS_ROW + 2, count = 0;
    uint32_t shared = counts.resident;
    for_each_space (space) {
        count++;
        shared -= space->resident;
    }
    unsigned column = vga_print(row, 1, VGA_WHITE_ON_BLUE, "resident:");
    if (shared)
        column = vga_print(row, column, VGA_WHITE_ON_BLUE, " * (shared)=%u ", shared);
    for_each_space (space) {
        char owner[LABEL_SIZE];
        process_label(process_id(space->number), owner, sizeof owner);
        if (count <= 4)
            column = vga_print(row, column, VGA_WHITE_ON_BLUE, " %s (%.*s)=%u ", owner, 7,
                               processes[space->number].name, space->resident);
        else
            column = vga_print(row, column, VGA_WHITE_ON_BLUE, " %s=%u", owner, space->resident);
    }
    if (column == VGA_COLUMNS)
        vga_print(row, column - 4, VGA_WHITE_ON_BLUE, " ...");
}

/* Returns the row after the text. */
static unsigned draw_wrapped(unsigned row, enum vga_colours colours, const char *text)
{
    for (; *text && row < VGA_ROWS; row++) {
        size_t length = MIN(strlen(text), TEXT_WIDTH);
        while (length > TEXT_WIDTH / 2 && text[length] && text[length] != ' ')
            length--;
        vga_print(row, 1, colours, "%.*s", (int)length, text);
        text += length + (text[length] == ' ');
    }
    return row;
}

static void draw_story(void)
{
    char story[STORY_SIZE], line[2 * STORY_SIZE];
    describe_step(&latest, story, sizeof story);
    format(line, sizeof line, "%s: %s",
           latest.kind == STEP_FAULT ? "Fault"
           : latest.kind == STEP_HIT ? "Hit"
                                     : "Tick",
           story);
    unsigned row = draw_wrapped(STORY_ROW, VGA_WHITE, has_begun ? line : "Memory starts empty.");
    format(line, sizeof line, "%s: %s", policy->name, latest.reason);
    if (latest.reason[0])
        draw_wrapped(row, VGA_YELLOW, line);
}

void draw_status(void)
{
    vga_clear_rows(COUNTS_ROW, STORY_ROW - COUNTS_ROW, VGA_WHITE_ON_BLUE);
    vga_clear_rows(STORY_ROW, VGA_ROWS - STORY_ROW, VGA_GREY);
    draw_counts();
    draw_resident_sets();
    draw_story();
}
