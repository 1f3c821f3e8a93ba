/* A child writes to pages that it got from its parent. Private pages are copied when the child
 * writes them, so the parent sees no change. Shared pages are never copied, so the parent sees the
 * writes. */
#include "user/lib/workload.h"

int main(int argc, char **argv)
{
    (void)argc;
    struct parameter given[] = {
        {"MEMORY", "the kind of mapping", .choices = "shared|private"},
        {"PAGES", "in the mapping", 64, 1, MAX_PAGES},
    };
    read_arguments(argv, "Fills some pages, has a child rewrite them, and looks at them again.",
                   given, COUNT_OF(given));
    bool shared = given[0].value == 0;
    uint32_t count = given[1].value;

    long address = mmap2(NULL, count * PAGE_SIZE, PROT_READ | PROT_WRITE,
                         MAP_ANONYMOUS | (shared ? MAP_SHARED : MAP_PRIVATE), -1, 0);
    if (is_error(address))
        fail("cannot map %u pages: error %ld", count, -address);
    struct page *pages = (struct page *)address;
    for (uint32_t page = 0; page < count; page++)
        stamp(pages, page, 1);

    long child = fork();
    if (child == 0) {
        for (uint32_t page = 0; page < count; page++) {
            check_stamp(pages, page, 1);
            stamp(pages, page, 2);
        }
        return 0;
    }
    int status = -1;
    if (child < 0 || waitpid(child, &status, 0) != child || status != 0)
        fail("the child did not finish");

    for (uint32_t page = 0; page < count; page++)
        check_stamp(pages, page, shared ? 2 : 1);
    printf("share: in %u %s pages the parent sees %s: ok\n", count, shared ? "shared" : "private",
           shared ? "the child's writes" : "only its own writes");
    return 0;
}
