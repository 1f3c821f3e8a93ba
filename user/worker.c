/* A job with a fixed working set. If you start more of them than fit in memory, the machine
 * thrashes. */
#include "user/lib/workload.h"

#define SYS_NANOSLEEP 162

static void shuffle(uint32_t *order, uint32_t count, struct random *dice)
{
    for (uint32_t i = 0; i < count; i++) {
        uint32_t other = random_below(dice, i + 1);
        order[i] = order[other];
        order[other] = i;
    }
}

/* The work: every word of the page goes into a checksum, and is replaced. The sum of what was
 * written is returned, for the next round to compare with what it reads. */
static uint32_t work_on(struct page *page, uint32_t number, uint32_t expected)
{
    uint32_t found = 0, written = 0;
    for (uint32_t i = 0; i < WORDS_PER_PAGE; i++) {
        found = found * 31 + page->words[i];
        page->words[i] = (found ^ found >> 15) * 0x2c1b3c6d + number + 1;
        written = written * 31 + page->words[i];
    }
    if (found != expected)
        fail("page %u has the checksum 0x%08x, and not 0x%08x", number, found, expected);
    return written;
}

/* Each process waits for different times. Otherwise they would all sleep at the same moments. */
static void wait_for_device(uint32_t mean_ms)
{
    static struct random dice;
    dice.state += (uint32_t)getpid();
    uint32_t ms = random_below(&dice, 2 * mean_ms + 1);
    const uint32_t timespec[] = {ms / 1000, ms % 1000 * 1000000};
    system_call(SYS_NANOSLEEP, (long)timespec, 0, 0, 0, 0, 0);
}

int main(int argc, char **argv)
{
    (void)argc;
    struct parameter given[] = {
        {"PAGES", "the working set", 128, 1, MAX_PAGES},
        {"ROUNDS", "visits to each page", 8, 2, UINT32_MAX},
        {"WAIT", "the mean of a sleep after each round, in ms", 0, 0, 60000},
    };
    read_arguments(argv, "Computes on every page of a working set, in a new order each round.",
                   given, COUNT_OF(given));
    uint32_t count = given[0].value, rounds = given[1].value, wait = given[2].value;

    struct page *pages = map_pages(count);
    uint32_t *order = map_pages(2 * count / WORDS_PER_PAGE + 1), *checksums = order + count;
    struct random dice = {1};
    for (uint32_t round = 0; round < rounds; round++) {
        shuffle(order, count, &dice);
        for (uint32_t i = 0; i < count; i++) {
            uint32_t page = order[i];
            checksums[page] = work_on(&pages[page], page, checksums[page]);
        }
        if (wait)
            wait_for_device(wait);
    }
    printf("worker: %u rounds over %u pages: ok\n", rounds, count);
    return 0;
}
