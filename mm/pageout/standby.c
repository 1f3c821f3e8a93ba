/* The three lists of standby frames, each with its oldest first. */
#include "mm/pageout/standby.h"
#include "mm/evict.h"
#include "mm/observe/kernel_counts.h"
#include "mm/observe/result.h"
#include "mm/pageout.h"
#include "mm/pageout/readahead.h"
#include "mm/policy/common/registry.h"
#include "mm/reverse_map.h"
#include "mm/swap/queue.h"

#define LEAST_LIFETIME 64 /* an unused prefetched page stays for at least this many evictions */

struct frame_list {
    struct frame *first, *last;
    uint32_t count;
};

static struct frame_list being_written;
static struct frame_list clean;      /* ready for reuse */
static struct frame_list prefetched; /* read, or being read, before any fault */

static struct place {
    struct frame_list *list;
    struct frame *previous, *next;
    uint64_t since; /* the number of evictions when it joined the list */
} * places;         /* of each frame */

static struct place *place_of(const struct frame *frame)
{
    return &places[frame_number(frame)];
}

static void leave_list(const struct frame *frame)
{
    struct place *place = place_of(frame);
    struct frame_list *list = place->list;
    if (!list)
        return;
    *(place->previous ? &place_of(place->previous)->next : &list->first) = place->next;
    *(place->next ? &place_of(place->next)->previous : &list->last) = place->previous;
    list->count--;
    place->list = NULL;
}

static void enlist(struct frame *frame, struct frame_list *list)
{
    leave_list(frame);
    *place_of(frame) = (struct place){list, list->last, .since = counts.evictions};
    *(list->last ? &place_of(list->last)->next : &list->first) = frame;
    list->last = frame;
    list->count++;
}

static void drop(struct frame *frame)
{
    leave_list(frame);
    vacate_frame(frame);
}

void reclaim_standby_frame(struct frame *frame, struct space *owner)
{
    leave_list(frame);
    make_resident(frame, owner);
}

bool is_on_standby_list(const struct frame *frame)
{
    return place_of(frame)->list != NULL;
}

static bool was_prefetched(const struct frame *frame)
{
    return place_of(frame)->list == &prefetched;
}

void serve_from_standby(struct frame *frame, struct fault *fault)
{
    bool guessed_right = was_prefetched(frame);
    kernel_counts.reclaims++;
    current_space->usage.reclaims++;
    POLICY_HOOK(on_fault, page_of(fault->space, fault->page));
    reclaim_standby_frame(frame, fault->space);
    fault->loaded = true;
    if (guessed_right)
        read_ahead(fault->space, fault->page, NO_SLOT);
}

void keep_or_free(struct frame *frame)
{
    bool guessed = was_prefetched(frame);
    bool keep_clean_pages = options.daemon || options.readahead; /* plain demand paging does not */
    if (!frame->sharers || (guessed ? frame->failures : !keep_clean_pages))
        drop(frame);
    else if (!guessed)
        enlist(frame, &clean);
}

void standby_init(void)
{
    places = allocate(frame_count, sizeof *places);
}

struct frame *take_spare_frame(void)
{
    if (free_frame_count == 0 && clean.first)
        drop(clean.first);
    return frame_allocate();
}

uint32_t spare_frame_count(void)
{
    return free_frame_count + clean.count;
}

uint32_t frames_being_written(void)
{
    return being_written.count;
}

void put_on_standby(struct frame *frame)
{
    leave_list(frame);
    frame_set_state(frame, FRAME_STANDBY);
    if (frame->transfer)
        enlist(frame, &being_written);
    else
        transfer_ended(frame); /* no transfer was needed */
}

bool prefetch_page(struct space *space, uint32_t address)
{
    struct frame *frame = take_spare_frame();
    if (!frame)
        return false;
    swap_queue_read(frame, space, address);
    frame_set_state(frame, FRAME_STANDBY);
    enlist(frame, &prefetched);
    return true;
}

bool drop_prefetched_page(void)
{
    if (!prefetched.first || prefetched.first->transfer)
        return false;
    drop(prefetched.first);
    return true;
}

void drop_stale_prefetched_pages(void)
{
    if (options.load_control) /* a working set that is being prepaged waits on this list too */
        return;
    uint32_t lifetime = MAX(frame_count / 8, LEAST_LIFETIME);
    while (prefetched.first && counts.evictions - place_of(prefetched.first)->since > lifetime &&
           drop_prefetched_page())
        continue;
}

uint32_t prefetched_count(void)
{
    return prefetched.count;
}
