/* One line for each fault, and for each tick that released pages, with the policy's reason. */
#include "mm/observe/narration.h"
#include "mm/policy/common/registry.h"
#include "mm/replay/start.h"

#define NAME_SIZE 80

static void name_page(uint64_t number, uint32_t pid, char *text)
{
    unsigned space = is_replay() ? 0 : (unsigned)(number >> PAGE_NUMBER_BITS);
    char label[LABEL_SIZE];
    page_number_label(number - ((uint64_t)space << PAGE_NUMBER_BITS), label, sizeof label);
    const char *file = page_file_name(number);
    if (file && *file)
        format(text, NAME_SIZE, "page %s of file %.*s", label, 40, file);
    else if (file)
        format(text, NAME_SIZE, "page %s of shared memory %u", label, space - FIRST_FILE_NUMBER);
    else if (highest_pid > 1)
        format(text, NAME_SIZE, "page %s of process %u", label, pid);
    else
        format(text, NAME_SIZE, "page %s", label);
}

static size_t describe_fault(const struct step *step, char *text, size_t size)
{
    static const char *const sources[] = {" (zeroes)", " (from file)", " (from swap)", " (a copy)"};
    const char *source = is_replay() ? "" : sources[step->source];
    char page[NAME_SIZE], victim[NAME_SIZE], frame[LABEL_SIZE];
    name_page(step->page, step->pid, page);
    if (loads_nothing(step))
        return format(text, size, "%s %s", page,
                      step->failed ? "cannot be loaded"
                                   : "no longer needs a frame, since another process has run");
    frame_label(step->evicted ? step->victim_frame : step->frame, frame, sizeof frame);
    if (!step->evicted)
        return format(text, size, "%s%s takes free frame %s", page, source, frame);

    name_page(step->victim, step->victim_pid, victim);
    const char *fate = step->victim_modified ? " (written back to the file)" : " (dropped)";
    size_t length = format(text, size, "%s%s %s %s%s%s %s frame %s", page, source,
                           step->victim_frame == step->frame ? "replaces" : "evicts",
                           step->victim_modified ? "modified " : "", victim,
                           page_is_a_files(step->victim) ? fate : "",
                           step->victim_frame == step->frame ? "in" : "from", frame);
    if (step->victim_frame != step->frame) {
        frame_label(step->frame, frame, sizeof frame);
        length += format(text + length, size - length, " and takes free frame %s", frame);
    }
    if (step->share_was_full)
        length += format(text + length, size - length, ", as its process's share is full");
    return length;
}

void describe_step(const struct step *step, char *text, size_t size)
{
    size_t length = 0;
    if (step->kind == STEP_FAULT) {
        length = describe_fault(step, text, size);
    } else if (step->kind == STEP_HIT) {
        char page[NAME_SIZE], frame[LABEL_SIZE];
        frame_label(step->frame, frame, sizeof frame);
        name_page(step->page, step->pid, page);
        length = format(text, size, "%s is in frame %s", page, frame);
    } else if (!step->releases) {
        format(text, size, "no page leaves");
    }
    if (step->releases)
        format(text + length, size - length, "%s%u %s released", length ? ", " : "", step->releases,
               step->releases == 1 ? "page" : "pages");
}

static void narrate(const struct step *step)
{
    static uint64_t faults;
    if (step->kind == STEP_FAULT)
        print("fault %llu", U64(++faults));
    else if (step->kind == STEP_TICK && step->releases)
        print("tick");
    else
        return;
    print(time_is_references() ? " at reference %llu" : " at %llu ms", U64(step->time));
    if (step->kind == STEP_FAULT && step->line.number)
        print(", %s:%u", step->line.file, step->line.number);
    print(": ");

    char story[STORY_SIZE];
    describe_step(step, story, sizeof story);
    print("%s", story);
    if (step->reason[0])
        print("; %s: %s", policy->name, step->reason);
    print("\n");
}

void narration_start(void)
{
    static struct step_listener narrator = {narrate};
    add_step_listener(&narrator);
}
