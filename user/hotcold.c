/* A few pages are used often (hot), and the rest seldom (cold). A policy that keeps the hot pages
 * does much better than FIFO. */
#include "user/lib/workload.h"

int main(int argc, char **argv)
{
    (void)argc;
    struct parameter given[] = {
        {"PAGES", "all the pages", 256, 10, MAX_PAGES},
        {"ACCESSES", "how many to make", 4000, 1, UINT32_MAX},
    };
    read_arguments(argv, "Sends nine accesses in ten to the first tenth of the pages.", given,
                   COUNT_OF(given));
    uint32_t count = given[0].value, accesses = given[1].value, hot = count / 10;

    struct page *pages = map_pages(count);
    uint32_t *versions = map_pages(count / WORDS_PER_PAGE + 1);
    for (uint32_t page = 0; page < count; page++)
        stamp(pages, page, ++versions[page]);

    struct random dice = {1};
    for (uint32_t i = 0; i < accesses; i++) {
        uint32_t page = random_below(&dice, 10) < 9 ? random_below(&dice, hot)
                                                    : hot + random_below(&dice, count - hot);
        check_stamp(pages, page, versions[page]);
        if (random_below(&dice, 2))
            stamp(pages, page, ++versions[page]);
    }
    printf("hotcold: %u accesses to %u hot and %u cold pages: ok\n", accesses, hot, count - hot);
    return 0;
}
