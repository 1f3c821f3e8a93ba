/* Draws the frames. The fewer there are, the more detail each gets. The colours only repeat what
 * the text says. */
#include "kernel/screen/map.h"
#include "drivers/vga.h"
#include "lib/string.h"
#include "mm/frame.h"
#include "mm/observe/frame_view.h"
#include "mm/policy/common/registry.h"
#include "mm/replay/start.h"

#define LIST_FRAMES  12
#define LIST_TOP     (MAP_TOP + 4)
#define GRID_LEFT    8 /* after the number of the row's first frame */
#define GRID_COLUMNS 64
#define GRID_CELLS   (MAP_ROWS * GRID_COLUMNS)
#define RECENT       24

struct tile {
    struct frame_view view;
    bool pinned, has_hand, was_victim;
    char vacancy; /* what stands for a frame that is not in use */
    char owner[12], bits[4];
    enum vga_colours colours;
};

bool map_shows_owners;

static frame_t hand, last_victim = NO_FRAME;
static struct recent {
    uint64_t page;
    bool write, faulted;
} recent[RECENT];
static uint64_t recent_count;

void map_note_step(const struct step *step)
{
    if (step->kind != STEP_TICK)
        recent[recent_count++ % RECENT] =
            (struct recent){step->page, step->write, step->kind == STEP_FAULT};
}

void map_note_victim(frame_t frame)
{
    last_victim = frame;
}

/* Where there is room for one character only: a digit, then a letter from pid 10, and then #. */
static char owner_symbol(const struct tile *tile)
{
    static const char symbols[] = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ#";
    if (strlen(tile->owner) == 1)
        return tile->owner[0];
    return symbols[MIN(tile->view.pid, sizeof symbols - 2)];
}

/* A tile that stands for several frames shows the first, and the marks of them all. */
static struct tile make_tile(frame_t number, frame_t span)
{
    static const enum vga_colours by_owner[] = {VGA_WHITE, VGA_CYAN, VGA_GREEN, VGA_MAGENTA};
    const struct frame *frame = &frames[number];
    struct tile tile = {
        .view = view_frame(number),
        .pinned = frame->state == FRAME_BUSY || frame->transfer != NO_TRANSFER || frame->lockers,
        .has_hand = hand != NO_FRAME && hand - number < span,
        .was_victim = last_victim != NO_FRAME && last_victim - number < span,
        .vacancy = frame->state == FRAME_FREE ? '.' : '~',
        .colours = VGA_GREY,
    };
    if (tile.view.in_use) {
        process_label(tile.view.pid, tile.owner, sizeof tile.owner);
        if (page_file_name(tile.view.page))
            format(tile.owner, sizeof tile.owner, "*");
        tile.colours = by_owner[frame_owner(number) % COUNT_OF(by_owner)];
    }
    format(tile.bits, sizeof tile.bits, "%c%c%c", tile.view.referenced ? 'R' : '-',
           tile.view.modified ? 'M' : '-', tile.pinned ? 'P' : ' ');
    if (tile.has_hand)
        tile.colours = VGA_YELLOW;
    if (tile.was_victim)
        tile.colours = VGA_INVERSE;
    return tile;
}

/* A label that is too long keeps its end, which is the part that tells pages apart. */
static const char *page_text(uint64_t number, size_t most)
{
    static char label[LABEL_SIZE];
    page_number_label(is_replay() ? number : number % (1 << PAGE_NUMBER_BITS), label, sizeof label);
    return label + strlen(label) - MIN(strlen(label), most);
}

static void draw_recent(void)
{
    unsigned room = VGA_COLUMNS - 14, count = 0;
    for (; count < MIN(recent_count, RECENT); count++) {
        size_t width = strlen(page_text(recent[(recent_count - count - 1) % RECENT].page, 18)) + 2;
        if (width > room)
            break;
        room -= width;
    }
    unsigned column = vga_print(MAP_TOP + 1, 1, VGA_GREY, "%-12s",
                                is_short_string() ? "references" : "last pages");
    vga_print(MAP_TOP + 2, 1, VGA_GREY, "fault");
    for (uint64_t i = recent_count - count; i < recent_count; i++) {
        const struct recent *one = &recent[i % RECENT];
        vga_print(MAP_TOP + 2, column, VGA_YELLOW, "%s", one->faulted ? "F" : "");
        column = vga_print(MAP_TOP + 1, column, VGA_WHITE, "%s%s", page_text(one->page, 18),
                           one->write ? "w " : "  ");
    }
}

static void draw_list_row(frame_t frame, unsigned row)
{
    struct tile tile = make_tile(frame, 1);
    const struct frame_view *view = &tile.view;
    char label[LABEL_SIZE];
    frame_label(frame, label, sizeof label);
    vga_print(row, 1, VGA_YELLOW, "%s", tile.has_hand ? "hand >" : "");
    if (view->in_use)
        vga_print(row, 8, tile.colours, "%4s   %5s   %10s   %d  %d  %c  %-16s", label, tile.owner,
                  page_text(view->page, 10), view->referenced, view->modified, tile.bits[2],
                  view->state);
    else
        vga_print(row, 8, tile.colours, "%4s   %18s         %c  %16s", label,
                  tile.vacancy == '.' ? "free" : "not mapped", tile.bits[2], "");
    if (tile.was_victim)
        vga_print(row, 65, VGA_WHITE, "< last victim");
}

static void draw_list(frame_t count)
{
    unsigned spacing = count <= LIST_FRAMES / 2 ? 2 : 1;
    draw_recent();
    vga_print(LIST_TOP + spacing - 2, 8, VGA_GREY, "frame  owner         page   R  M  P  %s",
              policy->describe ? "policy's state" : "");
    for (frame_t frame = 0; frame < count; frame++)
        draw_list_row(frame, LIST_TOP + spacing - 1 + frame * spacing);
}

static void draw_columns(frame_t count)
{
    unsigned columns = count <= 2 * MAP_ROWS ? 2 : 4, width = VGA_COLUMNS / columns;
    unsigned rows = (count + columns - 1) / columns;
    for (frame_t frame = 0; frame < count; frame++) {
        struct tile tile = make_tile(frame, 1);
        char text[VGA_COLUMNS], label[LABEL_SIZE];
        frame_label(frame, label, sizeof label);
        if (tile.view.in_use)
            format(text, sizeof text, "%s:%-7s %s %s", tile.owner, page_text(tile.view.page, 7),
                   tile.bits, tile.view.state);
        else
            format(text, sizeof text, "%9c   %c", tile.vacancy, tile.bits[2]);
        text[width - 7] = '\0';
        vga_print(MAP_TOP + frame % rows, frame / rows * width + 1, tile.colours, "%c%2s %-*s%c",
                  tile.has_hand ? '>' : ' ', label, (int)width - 7, text,
                  tile.was_victim ? 'x' : ' ');
    }
}

static char mark_of(const struct tile *tile)
{
    if (tile->has_hand)
        return '>';
    if (tile->was_victim)
        return 'x';
    return tile->pinned ? 'P' : ' ';
}

static char symbol_of(const struct tile *tile)
{
    if (mark_of(tile) != ' ')
        return mark_of(tile);
    if (!tile->view.in_use)
        return tile->vacancy;
    if (map_shows_owners)
        return owner_symbol(tile);
    return "-MRB"[2 * tile->view.referenced + tile->view.modified];
}

/* Each tile is `width` characters wide, and stands for `span` frames. */
static void draw_grid(frame_t count, unsigned width, frame_t span)
{
    unsigned across = GRID_COLUMNS / width;
    for (unsigned i = 0; i * span < count; i++) {
        struct tile tile = make_tile(i * span, span);
        unsigned row = MAP_TOP + i / across, column = i % across * width;
        column += GRID_LEFT + (width == 1 ? column / 8 : 0);
        if (i % across == 0)
            vga_print(row, 0, VGA_GREY, "%6u", problem_frame(i * span));
        if (width == 1)
            vga_print(row, column, tile.colours, "%c", symbol_of(&tile));
        else if (tile.view.in_use)
            vga_print(row, column, tile.colours, "%c%c%.*s", mark_of(&tile), owner_symbol(&tile), 2,
                      tile.bits);
        else
            vga_print(row, column, tile.colours, "%c %c ", mark_of(&tile), tile.vacancy);
    }
}

/* If the run may use all of RAM, most frames may never be needed. */
static frame_t frames_to_show(void)
{
    frame_t count = LIST_FRAMES;
    if (frame_count <= GRID_CELLS)
        return frame_count;
    while (count < frames_ever_used)
        count = count < 16 ? 32 : 2 * count;
    return MIN(count, frame_count);
}

void draw_map(void)
{
    static const char marks[] = "> hand  x last victim  P pinned  . free  ~ unmapped";
    frame_t count = frames_to_show(), span = (count + GRID_CELLS - 1) / GRID_CELLS;
    hand = policy->hand ? policy->hand() : NO_FRAME;
    vga_clear_rows(MAP_TOP, MAP_ROWS + 1, VGA_GREY);
    if (count <= LIST_FRAMES) {
        draw_list(count);
        vga_print(LEGEND_ROW, 1, VGA_GREY, "R referenced   M modified   P pinned");
    } else if (count <= 4 * MAP_ROWS) {
        draw_columns(count);
        vga_print(LEGEND_ROW, 1, VGA_GREY, "frame owner:page R M state  %s", marks);
    } else if (count <= GRID_CELLS / 4) {
        draw_grid(count, 4, 1);
        vga_print(LEGEND_ROW, 1, VGA_GREY, "each frame: owner R M   %s", marks);
    } else {
        draw_grid(count, 1, span);
        unsigned column =
            vga_print(LEGEND_ROW, 1, VGA_GREY, "%s  > hand  x victim  P pinned",
                      map_shows_owners ? "owners (key O: bits)" : "R, M, Both (key O: owners)");
        if (span > 1)
            vga_print(LEGEND_ROW, column, VGA_GREY, "  1 frame in %u shown", span);
    }
}
