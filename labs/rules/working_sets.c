/* Lab 6. */
#include "labs/rules/drill.h"

/* After a victim that was drawn at random, the hand may have stayed, or have gone to that frame or
 * past it. So the referee keeps every place that fits what it has seen. */
static frame_set hands = 1, hands_before = 1;

struct stamps {
    vtime_t of[MOST_FRAMES];
};

static struct stamps stamps, stamps_before;

static void stamp_new_page(const struct table *table, frame_t frame)
{
    stamps_before.of[frame] = stamps.of[frame] = table->time[table->frames[frame].owner];
}

/* Returns the victim that one turn finds, if any. */
static frame_t turn(struct table *table, struct stamps *times, frame_t hand)
{
    for_all_frames (step) {
        frame_t number = (hand + step) % frame_count;
        struct made_up_frame *frame = &table->frames[number];
        if (!is_evictable(frame))
            continue;
        if (frame->referenced) {
            frame->referenced = false;
            times->of[number] = table->time[frame->owner];
        } else if (table->time[frame->owner] - times->of[number] > options.tau) {
            if (!frame->modified)
                return number;
            frame->cleaning = true;
        }
    }
    return NO_FRAME;
}

static frame_set last_resort(const struct table *table)
{
    frame_set evictable = 0;
    for_all_frames (frame) {
        if (table->frames[frame].cleaning)
            return 0;
        evictable |= (frame_set)is_evictable(&table->frames[frame]) << frame;
    }
    return evictable;
}

static bool looks_alike(const struct table *one, const struct table *other)
{
    for_all_frames (frame)
        if (one->frames[frame].referenced != other->frames[frame].referenced ||
            one->frames[frame].cleaning != other->frames[frame].cleaning)
            return false;
    return true;
}

static frame_set go_round(struct table *table, const struct table *seen, frame_t chosen)
{
    const struct table start = *table;
    frame_set allowed = 0;
    stamps_before = stamps;
    hands_before = hands;
    hands = 0;
    for_all_frames (hand) {
        if (!(hands_before >> hand & 1))
            continue;
        struct table after = start;
        struct stamps times = stamps_before;
        frame_t found = turn(&after, &times, hand);
        frame_set victims = found == NO_FRAME ? last_resort(&after) : 1u << found;
        bool fits =
            looks_alike(&after, seen) && (chosen == NO_FRAME ? !victims : victims >> chosen & 1);
        if (fits || !hands) {
            *table = after;
            stamps = times;
            allowed = victims;
        }
        if (fits && found == NO_FRAME)
            hands |= 1u << hand | (chosen == NO_FRAME ? 0 : 1u << chosen);
        if (fits && chosen != NO_FRAME)
            hands |= 1u << frame_after(chosen);
    }
    return allowed;
}

static void note_age(const struct table *table, frame_t frame, char *text, size_t size)
{
    bool is_certain = !(hands_before & (hands_before - 1));
    format(text, size, ", age %llu%s",
           U64(table->time[table->frames[frame].owner] - stamps_before.of[frame]),
           !(hands_before >> frame & 1) ? ""
           : is_certain                 ? ", the hand starts here"
                                        : ", the hand may start here");
}

static void blame_the_victim(const struct table *table, frame_t chosen, frame_t right)
{
    (void)right;
    const struct made_up_frame *frame = &table->frames[chosen];
    if (frame->referenced || table->time[frame->owner] - stamps_before.of[chosen] <= options.tau)
        tell("Frame %u is in the working set: tau is %u.\n", chosen, options.tau);
    else if (frame->modified)
        tell("Frame %u is modified.\n", chosen);
    else
        tell("Frame %u could be evicted, but the hand reaches another such frame first.\n", chosen);
}

RULES(wsclock)
{
    drill(&(struct referee){"wsclock", .on_load = stamp_new_page, .choose = go_round,
                            .note = note_age, .diagnose = blame_the_victim});
}

static vtime_t last_fault[2], gap;

static void forget_faults(unsigned process)
{
    last_fault[process] = 0;
}

static void shrink_after_calm(struct table *table)
{
    gap = table->time[table->running] - last_fault[table->running];
    last_fault[table->running] += gap;
    for_all_frames (number) {
        struct made_up_frame *frame = &table->frames[number];
        if (frame->owner != table->running)
            continue;
        if (gap >= options.tau && is_evictable(frame) && !frame->referenced)
            frame->in_use = false;
        frame->referenced = false;
    }
}

static void note_gap(const struct table *table, frame_t frame, char *text, size_t size)
{
    if (table->frames[frame].owner == table->running)
        format(text, size, ", gap between faults %llu, tau %u", U64(gap), options.tau);
}

RULES(pff)
{
    drill(&(struct referee){"pff", .on_process_start = forget_faults, .on_fault = shrink_after_calm,
                            .leaves_victims_to_others = true, .hands_pages_on = true,
                            .note = note_gap});
}
