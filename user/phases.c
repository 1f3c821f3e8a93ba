/* A working set that changes. The program uses one set of pages at random, and then the next
 * set. */
#include "user/lib/workload.h"

int main(int argc, char **argv)
{
    (void)argc;
    struct parameter given[] = {
        {"PAGES", "the pages of one phase", 24, 1, MAX_PAGES / 128},
        {"PHASES", "each has its own pages", 10, 1, 128},
        {"ACCESSES", "in one phase", 400, 1, UINT32_MAX},
    };
    read_arguments(argv, "Uses one set of pages at random, and then moves on to the next.", given,
                   COUNT_OF(given));
    uint32_t width = given[0].value, phases = given[1].value, accesses = given[2].value;
    uint32_t count = width * phases;

    struct page *pages = map_pages(count);
    uint32_t *versions = map_pages(count / WORDS_PER_PAGE + 1);
    struct random dice = {1};
    for (uint32_t phase = 0; phase < phases; phase++) {
        for (uint32_t i = 0; i < accesses; i++) {
            uint32_t page = phase * width + random_below(&dice, width);
            check_stamp(pages, page, versions[page]);
            stamp(pages, page, ++versions[page]);
        }
    }
    for (uint32_t page = 0; page < count; page++)
        check_stamp(pages, page, versions[page]);
    printf("phases: %u phases of %u pages: ok\n", phases, width);
    return 0;
}
