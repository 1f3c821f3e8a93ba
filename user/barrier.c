/* A write barrier, as in a garbage collector or a checkpointing tool. The program write-protects
 * its heap, and a handler records the first write to each page. Then it saves only those pages. */
#include "user/lib/workload.h"

#define MOST_PAGES 4096 /* each written page may become a mapping of its own */

static struct page *heap, *checkpoint;
static uint32_t count;
static volatile bool written[MOST_PAGES];

static void protect(struct page *first, uint32_t pages, int protection)
{
    if (mprotect(first, pages * PAGE_SIZE, protection))
        fail("mprotect was refused");
}

/* When this returns, the write that faulted starts again, and now succeeds. */
static void note_write(int number, struct signal_info *info, void *context)
{
    (void)number, (void)context;
    uint32_t page = ((uintptr_t)info->address - (uintptr_t)heap) / PAGE_SIZE;
    if (page >= count || info->cause != SEGV_ACCERR || written[page])
        fail("an unexpected fault at 0x%08x", (unsigned)info->address);
    written[page] = true;
    protect(&heap[page], 1, PROT_READ | PROT_WRITE);
}

int main(int argc, char **argv)
{
    (void)argc;
    struct parameter given[] = {
        {"PAGES", "in the heap", 128, 1, MOST_PAGES},
        {"ROUNDS", "checkpoints to take", 4, 1, 1000000},
        {"WRITES", "to random pages, in each round", 64, 1, 1000000},
    };
    read_arguments(argv, "Finds the pages that it has written by catching its own faults.", given,
                   COUNT_OF(given));
    count = given[0].value;
    uint32_t rounds = given[1].value, writes = given[2].value, saved = 0;
    static uint32_t versions[MOST_PAGES];
    struct random dice = {1};

    heap = map_pages(count);
    checkpoint = map_pages(count);
    catch_signal(SIGSEGV, note_write);
    for (uint32_t round = 0; round < rounds; round++) {
        protect(heap, count, PROT_READ);
        for (uint32_t i = 0; i < writes; i++) {
            uint32_t page = random_below(&dice, count);
            check_stamp(heap, page, versions[page]); /* a read does not trap */
            stamp(heap, page, ++versions[page]);
        }
        for (uint32_t page = 0; page < count; page++) {
            if (written[page]) {
                checkpoint[page] = heap[page];
                written[page] = false;
                saved++;
            }
        }
    }
    for (uint32_t page = 0; page < count; page++)
        check_stamp(checkpoint, page, versions[page]);
    printf("barrier: %u writes, %u faults caught and pages saved: ok\n", rounds * writes, saved);
    return 0;
}
