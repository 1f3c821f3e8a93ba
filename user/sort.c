/* Quicksort. It first scans the whole array from both ends, and then smaller and smaller parts. */
#include "user/lib/workload.h"

#define RECORDS_PER_PAGE 4

/* Large records fill many pages with little work. The last word checks that a record moves
 * whole. */
struct record {
    uint32_t key;
    uint32_t unused[WORDS_PER_PAGE / RECORDS_PER_PAGE - 2];
    uint32_t complement;
};

static void swap(struct record *a, struct record *b)
{
    uint32_t key = a->key, complement = a->complement;
    a->key = b->key;
    a->complement = b->complement;
    b->key = key;
    b->complement = complement;
}

static void quicksort(struct record *records, int first, int last)
{
    if (first >= last)
        return;
    uint32_t pivot = records[first + (last - first) / 2].key;
    int left = first, right = last;
    while (left <= right) {
        while (records[left].key < pivot)
            left++;
        while (records[right].key > pivot)
            right--;
        if (left <= right)
            swap(&records[left++], &records[right--]);
    }
    quicksort(records, first, right);
    quicksort(records, left, last);
}

int main(int argc, char **argv)
{
    (void)argc;
    struct parameter given[] = {{"PAGES", "four records each", 256, 1, MAX_PAGES}};
    read_arguments(argv, "Sorts records that start in a mixed order.", given, COUNT_OF(given));
    uint32_t pages = given[0].value, count = pages * RECORDS_PER_PAGE;

    /* This random number generator has a full period, so it gives each key once, in a mixed
     * order. */
    struct record *records = map_pages(pages);
    uint32_t period = 1, key = 0;
    while (period < count)
        period *= 2;
    for (uint32_t i = 0; i < count; i++) {
        do
            key = (key * 1664525 + 1013904223) & (period - 1);
        while (key >= count);
        records[i].key = key;
        records[i].complement = ~key;
    }

    quicksort(records, 0, (int)count - 1);
    for (uint32_t i = 0; i < count; i++)
        if (records[i].key != i || records[i].complement != ~i)
            fail("record %u holds %u and %u", i, records[i].key, ~records[i].complement);
    printf("sort: %u records on %u pages: ok\n", count, pages);
    return 0;
}
