/* A "run" is a sequence of faults at regular steps, such as on the pages 5, 6, 7 or 20, 18, 16.
 * This file follows a few runs for each process, and learns how often a run of each length
 * continues. It reads ahead as far as the pages are likely to be used: a long way in a scan, and
 * not at all when the accesses are random.
 *
 * Sometimes the faults are close together but in no order, as in a heap. Then it reads the pages on
 * both sides of each fault instead. */
#include "mm/pageout/readahead.h"
#include "mm/pageout.h"
#include "mm/pageout/standby.h"
#include "mm/swap/queue.h"

#define RUNS        8
#define LONGEST_GAP 8  /* a fault this many pages past what was read still continues the run */
#define LENGTHS     12 /* longer runs count as this long */
#define MEMORY      16 /* each probability is the mean of about this many outcomes */
#define MOST_BIAS   4

/* Each page that is read ahead costs credit, and each one that is then used earns credit. Reading
 * around a fault needs credit, so it continues only while about 4 pages in 5 are used. */
#define NEIGHBOURHOOD 8 /* pages on either side of a fault */
#define GUESS_PRICE   8
#define HIT_REWARD    10
#define MOST_CREDIT   (64 * GUESS_PRICE)

#define CERTAIN             0x8000
#define WORTH_A_FRAME       (CERTAIN / 3) /* the least chance for joining another page's command */
#define WORTH_A_COMMAND     (CERTAIN * 2 / 3)
#define CHANCE_AT_THE_START (CERTAIN * 4 / 5)

struct run {
    int32_t last;    /* the page number of its newest fault */
    int32_t leap;    /* its distance from the fault before that */
    int32_t step;    /* negative if it goes down; a guess while the length is 1 */
    int32_t ahead;   /* how many steps past `last` have been read */
    int32_t depth;   /* how many steps ahead we last decided to read */
    uint32_t length; /* faults so far */
};

static struct habits {
    struct run runs[RUNS];                 /* the most recently used first */
    uint32_t chance_to_go_on[LENGTHS + 1]; /* for a run of each length */
    int32_t bias;                          /* negative if runs have lately gone down */
    uint32_t credit;                       /* what it may spend on reading around faults */
} habits[2 * MAX_PROCESSES];               /* of each process; the files share the second half */

static pte_t entry_of(const struct space *space, int32_t number)
{
    uint32_t address = (uint32_t)number * PAGE_SIZE;
    const pte_t *pte = address < KERNEL_BASE ? find_pte(space->directory, address) : NULL;
    return pte ? *pte : 0;
}

static void learn(struct habits *own, const struct run *run, bool went_on)
{
    uint32_t *chance = &own->chance_to_go_on[run->length];
    *chance = (*chance * (MEMORY - 1) + (went_on ? CERTAIN : 0)) / MEMORY;
}

/* Whether the run skipped a page that it evidently did not want. A present page does not count,
 * because the program could have used it without a fault. */
static bool leaves_pages_out(const struct space *space, int32_t from, int32_t to)
{
    for (int32_t number = MIN(from, to) + 1; number < MAX(from, to); number++)
        if (!(entry_of(space, number) & PTE_PRESENT))
            return true;
    return false;
}

/* If a fault on this page continues the run, updates the run and returns true. After two equal
 * leaps in a row, that leap becomes the run's step. */
static bool extend(struct run *run, const struct space *space, int32_t number)
{
    int32_t leap = number - run->last, direction = leap > 0 ? 1 : -1;
    int32_t reach = (run->ahead + 1) * run->step * direction + LONGEST_GAP;
    bool turns = (leap > 0) != (run->step > 0);
    if (!run->length || !leap || (turns && run->length > 1) || leap * direction > reach)
        return false;

    int32_t step = leap % run->step || turns ? direction : run->step;
    if (leap == run->leap && leap != step && leaves_pages_out(space, run->last, number))
        step = leap;
    run->ahead = step == run->step ? MAX(run->ahead - leap / step, 0) : 0;
    run->last = number;
    run->leap = leap;
    run->step = step;
    return true;
}

/* Returns the run that this fault continues, or else a new one, at the front of the list. */
static struct run *follow(struct habits *own, const struct space *space, int32_t number)
{
    int i = 0;
    while (i < RUNS && !extend(&own->runs[i], space, number))
        i++;
    bool went_on = i < RUNS;
    i = MIN(i, RUNS - 1);
    struct run found = own->runs[i];
    learn(own, &found, went_on);
    if (went_on && found.length == 1)
        own->bias = MAX(MIN(own->bias + (found.step > 0 ? 1 : -1), MOST_BIAS), -MOST_BIAS);
    if (!went_on)
        found = (struct run){.last = number, .step = own->bias < 0 ? -1 : 1};
    found.length = MIN(found.length + 1, LENGTHS);

    for (; i > 0; i--)
        own->runs[i] = own->runs[i - 1];
    own->runs[0] = found;
    return &own->runs[0];
}

static int32_t most_at_once(void)
{
    return (int32_t)MIN(options.readahead, frame_count / 16);
}

static int32_t steps_with_chance(const struct habits *own, const struct run *run, uint32_t least)
{
    int32_t steps = 0, most = most_at_once();
    for (uint32_t chance = CERTAIN; steps < most; steps++) {
        uint32_t length = MIN(run->length + (uint32_t)steps, LENGTHS);
        chance = chance * own->chance_to_go_on[length] / CERTAIN;
        if (chance < least)
            break;
    }
    return steps;
}

static void make_room(uint32_t pages)
{
    /* Free pages that were read ahead but never used, to make room for new ones. */
    while (prefetched_count() + pages > frame_count / 8 && drop_prefetched_page())
        continue;
    if (!options.daemon)
        page_out(2 * pages);
}

/* Reads the next pages of the run. A page that is less likely to be used is read only if it can
 * share a disk command with the page before it. */
static void read_further(struct habits *own, struct space *space, struct run *run, slot_t previous)
{
    int32_t likely = steps_with_chance(own, run, WORTH_A_COMMAND);
    for (; run->ahead < run->depth; run->ahead++) {
        int32_t number = run->last + (run->ahead + 1) * run->step;
        pte_t entry = entry_of(space, number);
        if (!(entry & PTE_SWAPPED))
            continue;
        slot_t slot = entry >> PAGE_SHIFT;
        bool joins = previous && (slot == previous + 1 || slot == previous - 1);
        if (!(joins || run->ahead < likely) || !prefetch_page(space, (uint32_t)number * PAGE_SIZE))
            return;
        own->credit -= MIN(own->credit, GUESS_PRICE);
        previous = slot;
    }
}

static bool is_near_a_run(const struct habits *own, int32_t number)
{
    for (const struct run *run = own->runs; run < own->runs + RUNS && run->length; run++)
        if (run->last - NEIGHBOURHOOD <= number && number <= run->last + NEIGHBOURHOOD)
            return true;
    return false;
}

/* Reads the page, if it is in that slot and there is enough credit. */
static bool guess(struct habits *own, struct space *space, int32_t number, slot_t slot)
{
    pte_t entry = entry_of(space, number);
    if (own->credit < GUESS_PRICE || !(entry & PTE_SWAPPED) || entry >> PAGE_SHIFT != slot)
        return false;
    own->credit -= GUESS_PRICE;
    return prefetch_page(space, (uint32_t)number * PAGE_SIZE);
}

/* Reads pages from both sides of the fault, if they can share the fault's own disk command. */
static void read_around(struct habits *own, struct space *space, int32_t number, slot_t queued)
{
    slot_t below = queued - 1, above = queued + 1;
    int32_t reach = MIN(NEIGHBOURHOOD, most_at_once() / 2);
    make_room(MIN(own->credit / GUESS_PRICE, 2 * (uint32_t)reach));
    for (int32_t distance = 1; distance <= reach; distance++) {
        below -= guess(own, space, number - distance, below);
        above += guess(own, space, number + distance, above);
    }
}

void read_ahead(struct space *space, uint32_t page, slot_t queued)
{
    struct habits *own =
        &habits[space->number % MAX_PROCESSES + (is_file_space(space) ? MAX_PROCESSES : 0)];
    if (!options.readahead)
        return;
    for (int length = 2; !own->runs[0].length && length <= LENGTHS; length++)
        own->chance_to_go_on[length] = CHANCE_AT_THE_START;
    int32_t number = (int32_t)(page / PAGE_SIZE);
    bool crowded = queued && is_near_a_run(own, number);
    own->credit = MIN(own->credit + (queued ? crowded : HIT_REWARD), MOST_CREDIT);
    struct run *run = follow(own, space, number);

    /* To hide the disk's delay, read more pages before the program has used all the earlier
     * ones. */
    if (queued)
        run->ahead = 0; /* the pages read for this run were freed, or were the wrong ones */
    if (run->ahead > run->depth / 2)
        return;
    run->depth = steps_with_chance(own, run, WORTH_A_FRAME);
    if (crowded && run->depth < NEIGHBOURHOOD && (run->step == 1 || run->step == -1))
        read_around(own, space, number, queued);
    if (run->depth == 0 || run->ahead > run->depth / 2)
        return;
    make_room((uint32_t)run->depth);
    read_further(own, space, run, queued);
    daemon_wake_if_short();
    swap_start();
}
