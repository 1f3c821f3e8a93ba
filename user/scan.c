/* Scans the same pages again and again. This is LRU's worst case, because LRU evicts exactly the
 * page that is needed next. */
#include "user/lib/workload.h"

int main(int argc, char **argv)
{
    (void)argc;
    struct parameter given[] = {
        {"PAGES", "the length of the loop", 256, 1, MAX_PAGES},
        {"PASSES", "times round it", 4, 2, 1000000},
    };
    read_arguments(argv, "Checks and rewrites every page in order, again and again.", given,
                   COUNT_OF(given));
    uint32_t count = given[0].value, passes = given[1].value;

    struct page *pages = map_pages(count);
    for (uint32_t pass = 0; pass < passes; pass++) {
        for (uint32_t page = 0; page < count; page++) {
            check_stamp(pages, page, pass);
            stamp(pages, page, pass + 1);
        }
    }
    printf("scan: %u passes over %u pages: ok\n", passes, count);
    return 0;
}
