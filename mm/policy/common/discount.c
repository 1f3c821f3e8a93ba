/* Remembers the newest page of each process. */
#include "mm/policy/common/discount.h"

static struct load {
    bool pending;
    frame_t frame;
    uint64_t order; /* tells whether the frame still holds that page */
} newest[MAX_PROCESSES];

void discount_later(frame_t frame)
{
    newest[frame_owner(frame)] = (struct load){true, frame, frame_load_order(frame)};
}

void discount_if_loading_sets_r(frame_t frame)
{
    if (options.loadref)
        discount_later(frame);
}

const char *discount_note(void)
{
    if (!options.loadref)
        return NULL;
    return "A new page loses its R bit at the next fault here. loadref=0 gives the paper's counts.";
}

void discount_last_load(page_t wanted)
{
    (void)wanted;
    struct load *load = &newest[running_process()];
    if (load->pending && frame_in_use(load->frame) && frame_load_order(load->frame) == load->order)
        frame_clear_referenced(load->frame);
    load->pending = false;
}
