/* Tenure, the default: most frames go to tenured pages, and victims come from the rest, which are
 * on probation. A page wins tenure by being used twice while some tenured page was not used at all.
 * No page of a scan or of a long loop can show that, so neither flushes memory.
 * docs/modern-policies.md has the reasons and the measurements. */
#include "lib/string.h"
#include "mm/policy/common/ghosts.h"
#include "mm/policy/common/share.h"
#include "mm/policy/common/sweep.h"
#include "policy.h"

#define SMALL_SHARE    64 /* arrivals get 1/64 of the frames, and probation at least as many */
#define GHOSTS_A_FRAME 2
#define NEAR_MISS      8 /* a ghost that 1/8 more frames would have kept moves the target... */
#define TARGET_STEP    2 /* ...by this many frames */
#define RIVALS_TRIED   4 /* bounds the R bits cleared for one page's sake */
#define CLEAN_MARGIN   2 /* at full caution, a rival must be idle for 1 + 2 times as long */
#define DIRTY_MARGIN   6 /* more if displacing it costs a write too */

#define UNSEEN UINT64_MAX

static struct history {
    uint64_t seen;      /* the time at which the page was last found in use, or UNSEEN */
    uint64_t arrival;   /* the time of its load */
    uint32_t departure; /* of a ghost: how many of its kind had left before it */
    bool demoted;       /* it lost tenure, and has not been used since */
} * pages, *ghost_pages;

static struct queue arrivals, probation, tenured;
static struct ghosts ghosts;
static uint64_t now;           /* time is the number of loads into this share */
static uint32_t departures[2]; /* indexed by demoted */
static uint32_t small_share, probation_target;
static uint32_t usable_frames; /* fewer than the share if the daemon keeps some free */
static uint32_t caution;       /* out of the share's size; it rises while demoted pages return */

static void init(void)
{
    queue_init(&arrivals, frame_count);
    queue_init(&probation, frame_count);
    queue_init(&tenured, frame_count);
    ghosts_init(&ghosts, GHOSTS_A_FRAME * this_share.size);
    pages = allocate(frame_count, sizeof *pages);
    ghost_pages = allocate(ghosts.capacity, sizeof *ghost_pages);
    probation_target = small_share = MAX(this_share.size / SMALL_SHARE, 1);
    usable_frames = this_share.size;
    caution = this_share.size / 2;
}

static uint32_t tenured_limit(void)
{
    return usable_frames - MIN(small_share + probation_target, usable_frames);
}

/* One step of a clock: if the first tenured page has been used, it goes to the back. */
static bool renew_first_tenured(void)
{
    frame_t frame = queue_head(&tenured);
    if (!take_reference(frame))
        return false;
    pages[frame].seen = now;
    queue_move_to_tail(&tenured, frame);
    return true;
}

/* It has been idle for long, so it is next to go. */
static void demote_first_tenured(void)
{
    frame_t frame = queue_head(&tenured);
    queue_remove(&tenured, frame);
    queue_insert_before(&probation, frame, queue_head(&probation));
    pages[frame].demoted = true;
}

/* Whether the tenured page was last found in use before that time, and by a margin. */
static bool is_clearly_older(frame_t rival, uint64_t time)
{
    if (time == UNSEEN || pages[rival].seen >= time)
        return false;
    uint64_t lead = (time - pages[rival].seen) * this_share.size, doubt = (now - time) * caution;
    return lead > CLEAN_MARGIN * doubt && (lead > DIRTY_MARGIN * doubt || !frame_modified(rival));
}

/* Looks for a tenured page that has not been used since well before that time, and leaves it
 * first. */
static bool find_rival_idle_since(uint64_t time)
{
    for (int tried = 0; tried < RIVALS_TRIED && tenured.length > 0; tried++) {
        if (!is_clearly_older(queue_head(&tenured), time))
            return false;
        if (!renew_first_tenured())
            return true;
    }
    return false;
}

/* The page has been used. It gets tenure if there is a vacancy, or a rival that it beats. Once
 * memory has been full, vacancies too are kept for pages that have been seen before. */
static void review(frame_t frame, struct queue *from, uint64_t earlier_use, uint64_t time_of_use)
{
    bool wins =
        tenured.length < tenured_limit() && (earlier_use != UNSEEN || !ghost_count(&ghosts));
    if (!wins && find_rival_idle_since(earlier_use)) {
        demote_first_tenured();
        wins = true;
    }
    pages[frame] = (struct history){.seen = time_of_use};
    change_queue(frame, from, wins ? &tenured : &probation);
}

/* The restarted instruction and the burst that follows it are all one use, made at the fault. */
static void make_room_in_arrivals(void)
{
    if (arrivals.length < small_share)
        return;
    frame_t frame = queue_head(&arrivals);
    take_reference(frame);
    review(frame, &arrivals, pages[frame].seen, pages[frame].arrival);
}

/* For when nothing on probation is evictable. */
static frame_t choose_elsewhere(void)
{
    while (tenured.length > 0 && turn_to_evictable(&tenured) != NO_FRAME)
        if (!renew_first_tenured())
            return queue_head(&tenured);
    return queue_first_evictable(&arrivals);
}

static const char *standing(frame_t frame)
{
    if (queue_contains(&probation, frame))
        return pages[frame].demoted ? "demoted" : "trial";
    return queue_contains(&tenured, frame) ? "tenured" : "new";
}

static frame_t choose_victim(void)
{
    usable_frames = arrivals.length + probation.length + tenured.length;
    make_room_in_arrivals();
    while (tenured.length > tenured_limit())
        if (!renew_first_tenured())
            demote_first_tenured();

    frame_t frame;
    while ((frame = turn_to_evictable(&probation)) != NO_FRAME && take_reference(frame))
        review(frame, &probation, now, now); /* it has proved itself in the short time here */
    if (frame == NO_FRAME) {
        frame = choose_elsewhere();
        explain("frame %u is %s, but no page on probation can go", frame, standing(frame));
    } else {
        explain("frame %u is first on probation with R=0%s", frame,
                pages[frame].demoted ? ", having lost its tenure" : "");
    }
    return frame;
}

/* A page that returns soon after it left shows which side was short of frames. */
static void learn_from(const struct history *ghost)
{
    if (ghost->demoted)
        caution = MIN(caution + 2, this_share.size); /* its eviction took 1 away */
    uint32_t distance = departures[ghost->demoted] - ghost->departure;
    if (distance > MAX(this_share.size / NEAR_MISS, 1))
        return;
    if (ghost->demoted)
        probation_target = MAX(probation_target, small_share + TARGET_STEP) - TARGET_STEP;
    else if (distance <= 2 * small_share || find_rival_idle_since(ghost->seen))
        probation_target = MIN(probation_target + TARGET_STEP, this_share.size);
}

static void on_load(frame_t frame)
{
    now++;
    make_room_in_arrivals();
    pages[frame] = (struct history){.seen = UNSEEN, .arrival = now};
    ghost_t ghost = ghost_take(&ghosts, frame_page(frame));
    if (ghost != NO_GHOST) {
        pages[frame].seen = ghost_pages[ghost].seen;
        learn_from(&ghost_pages[ghost]);
    }
    queue_append(&arrivals, frame);
}

static void on_remove(frame_t frame, enum removal why)
{
    struct queue *home = queue_contains(&tenured, frame) ? &tenured : &probation;
    queue_remove(queue_contains(home, frame) ? home : &arrivals, frame);
    if (why == REMOVED_AS_VICTIM) {
        caution -= pages[frame].demoted && caution > 0;
        pages[frame].departure = departures[pages[frame].demoted]++;
        ghost_pages[ghost_add(&ghosts, frame_page(frame))] = pages[frame];
    }
}

static void describe(frame_t frame, char *text, size_t size)
{
    format(text, size, "%s", standing(frame));
}

static void describe_more(frame_t frame, char *text, size_t size)
{
    if (frame == NO_FRAME) {
        format(text, size,
               "The time is %llu loads. Caution is %u of %u. New pages have a share of %u, and "
               "probation a target of %u. Ghosts: %u.",
               U64(now), caution, this_share.size, small_share, probation_target,
               ghost_count(&ghosts));
        return;
    }
    const struct queue *home = queue_contains(&tenured, frame) ? &tenured : &probation;
    queue_describe(queue_contains(home, frame) ? home : &arrivals, frame, text, size);
    size_t length = strlen(text);
    if (pages[frame].seen != UNSEEN)
        length += format(text + length, size - length, ", seen %llu", U64(pages[frame].seen));
    if (queue_contains(&arrivals, frame))
        format(text + length, size - length, ", loaded %llu", U64(pages[frame].arrival));
}

static frame_t hand_position(void)
{
    return queue_head(&probation);
}

static void check(void)
{
    CHECK_SHARED_OUT(&arrivals, &probation, &tenured);
    ghosts_check(&ghosts);
    require(arrivals.length <= small_share, "%u arrivals have room for %u", arrivals.length,
            small_share);
}

POLICY(tenure, .summary = "Keeps the pages that have proved their reuse; resists loops and scans",
       .hardware = "R and M bits", .cost = "O(1) a fault, amortised", .init = init,
       .choose_victim = choose_victim, .on_load = on_load, .on_remove = on_remove,
       .describe = describe, .describe_more = describe_more, .hand = hand_position, .check = check,
       .per_share = {PER_SHARE(arrivals), PER_SHARE(probation), PER_SHARE(tenured),
                     PER_SHARE(ghosts), PER_SHARE(ghost_pages), PER_SHARE(departures),
                     PER_SHARE(small_share), PER_SHARE(probation_target), PER_SHARE(usable_frames),
                     PER_SHARE(caution), PER_SHARE(now)});
