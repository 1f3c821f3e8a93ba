/* Writes a "moment" to the event channel. A moment is a snapshot of the frame table, with the
 * addresses of the page tables but not their entries. The web page's emulator stops the CPU at the
 * OUT instruction that ends the line, and the page then reads the entries from memory. docs/web.md
 * gives the format. */
#include "kernel/debug/moments.h"
#include "lib/string.h"
#include "mm/file/file.h"
#include "mm/frame.h"
#include "mm/observe/history.h"
#include "mm/observe/json.h"
#include "mm/policy/common/registry.h"
#include "mm/reverse_map.h"

#define MOST_FRAMES 64 /* no moments are sent once more frames than this have been used */
#define FEW_FRAMES  8  /* this many frames are reported even while they are unused */
#define MOST_FILES  16 /* the page tables of this many files are reported */

static bool is_wanted(void)
{
    return all_steps_are_logged() && frames_ever_used <= MOST_FRAMES;
}

/* A moment leaves out the frames that have not changed since the last one. */
static bool has_changed(frame_t number, const struct frame_view *view)
{
    static struct told {
        uint32_t state, address, slot;
        struct frame_view view;
    } told[MOST_FRAMES];
    const struct frame *frame = &frames[number];
    const struct told before = told[number];
    /* Add 1 to the state, so that every frame counts as changed in the first moment. */
    const struct told now = {frame->state + 1, frame->sharers ? frame->address : 0, frame->slot,
                             *view};
    told[number] = now;
    return now.state != before.state || now.address != before.address || now.slot != before.slot ||
           view->referenced != before.view.referenced || view->modified != before.view.modified ||
           view->page != before.view.page || strcmp(view->state, before.view.state) != 0;
}

static void write_frame(const struct frame_view *view)
{
    const struct frame *frame = &frames[view->frame];
    json_raw("\"%u\":{\"at\":%u", view->frame, frame_physical(frame));
    if (frame->sharers)
        json_raw(",\"space\":%u,\"address\":%u,\"slot\":%u", first_sharer(frame)->number,
                 frame->address, frame->slot);
    if (view->in_use) {
        json_page("page", view->page);
        json_raw(",\"r\":%d,\"m\":%d", view->referenced, view->modified);
        json_text("state", view->state);
    } else if (frame->state != FRAME_FREE) {
        json_flag("busy", true);
    }
    json_raw("}");
}

static void begin_moment(void)
{
    json_begin("moment");
    json_number("space", current_space->number);
}

static void end_moment(void)
{
    if (policy->hand && policy->hand() != NO_FRAME)
        json_number("hand", policy->hand());
    json_raw(",\"changes\":{");
    const char *separator = "";
    for (frame_t frame = 0; frame < MIN(frame_count, MAX(frames_ever_used, FEW_FRAMES)); frame++) {
        struct frame_view view = view_frame(frame);
        if (has_changed(frame, &view)) {
            json_raw("%s", separator);
            write_frame(&view);
            separator = ",";
        }
    }
    json_raw("},\"directories\":{");
    separator = "";
    for_each_space (space) {
        json_raw("%s\"%u\":%u", separator, space->number, kernel_to_physical(space->directory));
        separator = ",";
    }
    unsigned files_told = 0;
    for_each_file (file) {
        if (file->mappers && files_told++ < MOST_FILES) {
            json_raw("%s\"%u\":%u", separator, file->space.number,
                     kernel_to_physical(file->directory));
            separator = ",";
        }
    }
    json_raw("}");
    json_end();
}

void moment_at_stage(enum stage stage, const struct fault_story *story, const struct event *event)
{
    if (!is_wanted())
        return;
    begin_moment();
    json_number("stage", stage);
    json_number("address", story->address);
    json_line(story->line);
    json_number("error_at", kernel_to_physical(&story->trap->error));
    if (story->victim_owner) {
        json_number("victim_space", page_file_name(story->victim_page)
                                        ? story->victim_page >> PAGE_NUMBER_BITS
                                        : story->victim_owner->space->number);
        json_number("victim_address", story->victim_address);
    }
    if (stage == STAGE_PAGE_READ)
        json_source(event->source);
    json_text("note", stage_facts(stage, story, event));
    end_moment();
}

/* The history has already recorded this step, unless it was a tick that changed nothing. */
static void after_step(const struct step *step)
{
    static uint32_t steps_told;
    if (!is_wanted() || history.length == steps_told)
        return;
    steps_told = history.length;
    begin_moment();
    json_number("step", steps_told);
    if (step->kind == STEP_FAULT)
        json_line(step->line);
    /* A file's page has no single address. */
    if (step->kind != STEP_TICK && step->frame != NO_FRAME && !page_file_name(step->page))
        json_number("address", frames[step->frame].address);
    end_moment();
}

void moments_start(void)
{
    static struct step_listener listener = {after_step};
    history_start();
    add_step_listener(&listener);
}
