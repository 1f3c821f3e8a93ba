/* Looks references up in the modelled TLB, and drops the entries of pages that have left memory. */
#include "mm/observe/events.h"
#include "mm/tlb/misses.h"

#define MOST_ENTRIES 4096 /* for a program, since each miss looks through a whole set */

void tlb_access_page(const struct space *space, uint32_t address, const struct frame *frame)
{
    struct page_name page = tlb_tag_for(space, address);
    const struct tlb_entry *entry = tlb_look_up(&modelled_tlb, page);
    if (entry && !pte_of_entry(entry)) /* the page has a new frame, as after copy-on-write */
        tlb_model_forget(page);
    else if (!entry && tlb_victim(&modelled_tlb, page))
        tlb_drop_stale_entries(tlb_set_of(&modelled_tlb, page.number));
    tlb_model_access(page, frame_number(frame));
}

void tlb_forget_unless_resident(const struct space *space, uint32_t address)
{
    const pte_t *pte = find_pte(space->directory, address);
    const struct frame *frame = pte ? pte_frame(*pte) : NULL;
    if (!frame || frame->state != FRAME_IN_USE)
        tlb_model_forget(tlb_tag_for(space, address));
}

static void hear_program(const struct event *event)
{
    if (event->kind == EVENT_TRAP)
        tlb_forget_unless_resident(current_space, event->address);
    else if (event->kind == EVENT_REFERENCE && event->address)
        tlb_access_page(current_space, event->address, &frames[event->frame]);
}

/* In a replay, an entry has the page's number in the string, and not the replayer's address. */
static struct page_name name_in_string(page_t page)
{
    return workload.page_name((uint32_t)workload.page_number(page));
}

static void hear_replay(const struct event *event)
{
    if (event->kind == EVENT_REFERENCE)
        tlb_model_access(name_in_string(event->page), event->frame);
    else if (event->kind == EVENT_VICTIM || event->kind == EVENT_RELEASE)
        tlb_model_forget(name_in_string(event->page));
}

void tlb_forget_replayed_page(const struct space *space, uint32_t address)
{
    if (options.tlb)
        tlb_model_forget(name_in_string(page_of(space, address)));
}

void tlb_misses_start(void)
{
    static struct listener listener;
    if (!is_replay() && options.tlb > MOST_ENTRIES)
        bad_input("for a program, tlb= can be at most %u", MOST_ENTRIES);
    if (!is_replay() && list_has_name(options.show, "tlb"))
        bad_input("show=tlb needs a reference string: give refs= or trace=");
    tlb_model_start();
    if (!options.tlb)
        return;

    listener.hear = is_replay() ? hear_replay : hear_program;
    if (time_is_references())
        add_listener(&listener);
}
