/* The words for each stage, in lines that fit 80 columns. */
#include "kernel/debug/stage_note.h"
#include "drivers/serial.h"
#include "drivers/vga.h"
#include "kernel/console.h"
#include "lib/string.h"
#include "mm/file/file.h"
#include "mm/frame.h"
#include "mm/observe/steps.h"
#include "mm/policy/common/registry.h"
#include "mm/policy/common/share.h"
#include "mm/replay/start.h"

char stage_note[1536];

pte_t pte_of(const struct process *process, uint32_t address)
{
    pte_t *directory = process->space->directory;
    const pte_t *pte = directory ? find_pte(directory, address) : NULL;
    return pte ? *pte : 0;
}

static pte_t entry_in_file(const struct file *file, uint32_t page)
{
    const pte_t *entry = NULL;
    if (file && !is_past_end(file, page))
        entry = find_pte(file->space.directory, page * PAGE_SIZE);
    return entry ? *entry : 0;
}

pte_t victims_pte(const struct fault_story *story)
{
    if (!page_file_name(story->victim_page))
        return pte_of(story->victim_owner, story->victim_address);
    return entry_in_file(file_of_page(story->victim_page), story->victim_address / PAGE_SIZE);
}

pte_t files_pte(uint32_t address)
{
    const struct region *region = region_at(current_space, address);
    return entry_in_file(region->mapped_file, file_page_at(region, address));
}

static PRINTF_LIKE(1, 2) void say(const char *pattern, ...)
{
    size_t length = strlen(stage_note);
    va_list values;
    va_start(values, pattern);
    format_list(stage_note + length, sizeof stage_note - length, pattern, values);
    va_end(values);
}

/* Returns the frame's number, as the exercise numbers it. The next call overwrites the text. */
static const char *frame_text(frame_t frame)
{
    static char label[LABEL_SIZE];
    frame_label(frame, label, sizeof label);
    return label;
}

static void say_page(uint32_t address)
{
    if (is_replay()) {
        char label[LABEL_SIZE];
        page_label(page_of(current_space, address), label, sizeof label);
        say("page %s (0x%08x)", label, page_down(address));
    } else {
        say("page 0x%x", address >> PAGE_SHIFT);
    }
}

static void say_page_of_file(uint32_t page, const char *name)
{
    say("page 0x%x of %s%.*s", page, *name ? "file " : "shared memory", 24, name);
}

static void say_trap(const struct fault_story *story)
{
    const struct trap_frame *trap = story->trap;
    bool fetch = story->address == trap->eip && !(trap->error & ERROR_WRITE);
    say("%s%s (pid %u) tried to %s 0x%08x, in ", from_user(trap) ? "" : "The kernel, for ",
        current_process->name, process_id(current_space->number),
        fetch ? "run" : (trap->error & ERROR_WRITE ? "write" : "read"), story->address);
    say_page(story->address);
    if (story->line.number)
        say(".\nThe program is at line %u of %.*s", story->line.number, 48, story->line.file);
    say(".\nThe CPU put that address in CR2, and pushed EIP, 0x%08x, and an error code.\n",
        trap->eip);
    say("The code is %u: %s, %s, ring %u.\n", trap->error,
        trap->error & ERROR_PRESENT ? "present but read-only" : "not present",
        trap->error & ERROR_WRITE ? "write" : "read", trap->error & ERROR_USER ? 3 : 0);

    const pte_t *pte = find_pte(current_space->directory, story->address);
    const struct region *region = region_at(current_space, story->address);
    if (!pte)
        say("The PDE is empty: these 4 MiB have no page table yet.\n");
    else if (*pte & PTE_SWAPPED)
        say("The PTE says that the page is in swap slot %u.\n", *pte >> PAGE_SHIFT);
    else if (pte_frame(*pte))
        say("The PTE points at frame %s, which is shared.\n",
            frame_text(frame_number(pte_frame(*pte))));
    else if (!region->mapped_file)
        say("The PTE is empty: the page is in neither a frame nor swap.\n");
    if (region->mapped_file && (!pte || pte_is_empty(*pte))) {
        say("The address maps ");
        say_page_of_file(file_page_at(region, story->address), region->mapped_file->name);
        say(", which is in no frame.\n");
    }
    if (story->told_late)
        say("To find this fault, the kernel has run on as far as the policy's choice.\n"
            "stop=%llu stops before it, with the R bits as they were.\n",
            U64(story->number));
}

static void say_victim(const struct fault_story *story, const struct event *event)
{
    if (share_is_full && share_is_full())
        say("This process has used its share of the frames.\nThe victim is ");
    else
        say("No frame is free. The victim is ");
    const char *file = page_file_name(story->victim_page);
    if (file)
        say_page_of_file(story->victim_address / PAGE_SIZE, file);
    else
        say_page(story->victim_address);
    if (story->victim_owner != current_process)
        say(" of pid %u", process_id(story->victim_owner->space->number));
    say(", in frame %s.\n", frame_text(event->frame));
    char reason[sizeof policy_reason];
    copy_reason(reason, sizeof reason);
    if (reason[0])
        say("%s: %s\n", policy->name, reason);
    if (page_is_a_files(story->victim_page))
        say(story->victim_dirty ? "It is dirty, so it must be written back to its file.\n"
                                : "It is clean, so it is dropped, and there will be no stage 3.\n");
    else
        say(story->victim_dirty
                ? "It is still mapped. It is dirty, so it must be written to swap.\n"
                : "It is still mapped. It is clean, so there will be no stage 3.\n");
}

static void say_written(const struct fault_story *story, const struct event *event)
{
    if (page_file_name(story->victim_page)) {
        say("Every PTE that mapped the victim was emptied, and flushed from the TLB.\n"
            "It was written %s, in slot %u of the disk. Frame %s is free.\n",
            page_is_a_files(story->victim_page) ? "back to its file" : "to swap",
            victims_pte(story) >> PAGE_SHIFT, frame_text(event->frame));
        return;
    }
    say("The victim was unmapped, flushed from the TLB and written to swap slot %u.\n"
        "Its PTE now holds that number in place of a frame's address. Frame %s is free.\n",
        victims_pte(story) >> PAGE_SHIFT, frame_text(event->frame));
}

static void say_read(const struct fault_story *story, const struct event *event)
{
    static const char *const sources[] = {[SOURCE_ZERO] = "filled with zeroes",
                                          [SOURCE_FILE] = "read from the program's file",
                                          [SOURCE_COPY] = "copied from the shared frame"};
    if (!story->victim_owner)
        say("A frame was free, so there were no stages 2 and 3.\n");
    say("Frame %s, at physical address 0x%08x, was ", frame_text(event->frame),
        frame_physical(&frames[event->frame]));
    if (page_is_a_files(event->page))
        say("read from the file %.*s.\n", 24, page_file_name(event->page));
    else if (event->source == SOURCE_SWAP)
        say("read from swap slot %u.\n", event->slot);
    else
        say("%s.\n", sources[event->source]);
    say(page_file_name(event->page)
            ? "Its own table has the frame's address; the process's PTE is still empty.\n"
            : "The PTE has the frame's address, but is not present yet.\n");
}

static void say_mapped(const struct fault_story *story, const struct event *event)
{
    say("The PTE is present and %s: ",
        pte_of(current_process, story->address) & PTE_WRITABLE ? "writable" : "read-only");
    say_page(story->address);
    say(" is in frame %s.\n", frame_text(event->frame));
}

static void say_flushed(const struct fault_story *story)
{
    say("invlpg has dropped any entry that the TLB had for 0x%08x.\n"
        "The next access will walk the page tables.\n",
        page_down(story->address));
}

static void say_restart(const struct fault_story *story)
{
    say("iret will return to 0x%08x, and the same instruction will run again.\n"
        "Then the MMU, not the kernel, will set the PTE's Accessed %s.\n",
        story->trap->eip, story->trap->error & ERROR_WRITE ? "and Dirty bits" : "bit");
}

static void say_facts(enum stage stage, const struct fault_story *story, const struct event *event)
{
    switch (stage) {
    case STAGE_TRAP_ENTRY:
        say_trap(story);
        break;
    case STAGE_VICTIM_CHOSEN:
        say_victim(story, event);
        break;
    case STAGE_WRITTEN_TO_SWAP:
        say_written(story, event);
        break;
    case STAGE_PAGE_READ:
        say_read(story, event);
        break;
    case STAGE_PTE_UPDATED:
        say_mapped(story, event);
        break;
    case STAGE_TLB_FLUSHED:
        say_flushed(story);
        break;
    case STAGE_RESTART:
        say_restart(story);
        break;
    }
}

const char *stage_facts(enum stage stage, const struct fault_story *story,
                        const struct event *event)
{
    stage_note[0] = '\0';
    say_facts(stage, story, event);
    return stage_note;
}

static PRINTF_LIKE(2, 3) void suggest(const char *purpose, const char *pattern, ...)
{
    char command[32];
    va_list values;
    va_start(values, pattern);
    format_list(command, sizeof command, pattern, values);
    va_end(values);
    say("  %-21s %s\n", command, purpose);
}

/* Bochs's page command walks only the tables that CR3 points at. */
static void suggest_victim(const struct process *owner, uint32_t address)
{
    if (owner == current_process)
        suggest("the victim's PDE and PTE", "page 0x%08x", address);
    else if (!pte_of(owner, address))
        return;
    else if (options.debugger == DEBUGGER_GDB)
        suggest("the victim's PDE and PTE", "page 0x%08x %u", address, owner->pid);
    else
        suggest("the victim's PTE, in its own process's table", "xp /1wx 0x%08x",
                kernel_to_physical(find_pte(owner->space->directory, address)));
}

static void suggest_commands(enum stage stage, const struct fault_story *story)
{
    bool gdb = options.debugger == DEBUGGER_GDB;
    suggest(read_cr2() == story->address ? "CR2" : "CR2, which another process's fault has changed",
            "%s", gdb ? "p/x $cr2" : "creg");
    if (gdb)
        suggest("the error code and the saved EIP", "x/2wx &trap->error");
    else
        suggest("the error code and the saved EIP", "x /2wx eax+%zu",
                offsetof(struct trap_frame, error));
    suggest("the faulting page's PDE and PTE", "page 0x%08x", page_down(story->address));
    if (story->victim_owner && !page_file_name(story->victim_page) && stage <= STAGE_PAGE_READ)
        suggest_victim(story->victim_owner, story->victim_address);
    suggest(stage == STAGE_RESTART ? "go on to the next fault" : "go on to the next stage", "c");
}

void tell_stage(enum stage stage, const struct fault_story *story, const struct event *event)
{
    static const char *const titles[] = {
        [STAGE_TRAP_ENTRY] = "trap entry",
        [STAGE_VICTIM_CHOSEN] = "victim chosen",
        [STAGE_WRITTEN_TO_SWAP] = "written to swap",
        [STAGE_PAGE_READ] = "page read",
        [STAGE_PTE_UPDATED] = "PTE updated",
        [STAGE_TLB_FLUSHED] = "TLB flushed",
        [STAGE_RESTART] = "instruction about to restart",
    };
    bool to_file = stage == STAGE_WRITTEN_TO_SWAP && page_is_a_files(story->victim_page);
    stage_note[0] = '\0';
    say("\n== Fault %llu, stage %u of %u: %s ==\n", U64(story->number), stage, STAGE_RESTART,
        to_file ? "written to its file" : titles[stage]);
    say_facts(stage, story, event);
    suggest_commands(stage, story);

    console_fresh_line();
    if (options.debugger != DEBUGGER_GDB)
        print("%s", stage_note);
    if (options.debugger == DEBUGGER_BOCHS_WINDOW)
        vga_write(stage_note, strlen(stage_note));
    serial_drain(); /* a stopped machine sends nothing more */
}
