/* A recording says when each of its pages ceases to exist. A larger page has several of those as
 * its parts, and it exists for as long as one of them does. */
#include "lib/options.h"
#include "lib/output.h"
#include "tools/sim/trace.h"
#include "tools/sim/trace/batch.h"

#include <search.h>
#include <stdlib.h>

struct large_page {
    uint64_t number;
    uint32_t part_count; /* of those that exist */
    uint8_t parts[];     /* a bit for each */
};

static void *tree;

static int by_number(const void *left, const void *right)
{
    const struct large_page *one = left, *other = right;
    return (one->number > other->number) - (one->number < other->number);
}

static struct large_page *page_numbered(uint64_t number)
{
    void **found = tfind(&(struct large_page){.number = number}, &tree, by_number);
    if (found)
        return *found;
    struct large_page *page =
        calloc(1, sizeof *page + options.pagesize / DEFAULT_PAGE_SIZE / 8 + 1);
    if (page)
        page->number = number;
    if (!page || !tsearch(page, &tree, by_number))
        bad_input("out of memory for the pages of the recording");
    return page;
}

static void forget(struct large_page *page)
{
    tdelete(page, &tree, by_number);
    free(page);
}

/* Returns whether the large page exists afterwards. */
static bool set_part(uint64_t address, bool exists)
{
    if (options.address_bits)
        address = address_within_width(address);
    struct large_page *page = page_numbered(address / options.pagesize);
    uint32_t part = (uint32_t)(address % options.pagesize / DEFAULT_PAGE_SIZE);
    uint8_t *byte = &page->parts[part / 8], bit = (uint8_t)(1 << part % 8);
    if (exists != ((*byte & bit) != 0)) {
        *byte ^= bit;
        page->part_count += exists ? 1 : -1;
    }
    if (page->part_count > 0)
        return true;
    forget(page);
    return false;
}

void large_pages_start(void)
{
    while (tree)
        forget(*(struct large_page **)tree);
}

void large_pages_read(struct batch *batch)
{
    /* A batch that is not full means that the trace has ended. So we fill the gaps again. */
    for (bool has_more = true; has_more && batch->count < BATCH_SIZE;) {
        size_t kept = batch->count;
        values_read(batch);
        has_more = batch->count == BATCH_SIZE;
        for (size_t i = kept; i < batch->count; i++) {
            enum reference_kind kind = reference_kind(batch->references[i]);
            if (kind == REFERENCE_GONE && set_part(batch->numbers[i], false))
                continue;
            if (reference_is_access(batch->references[i]))
                set_part(batch->numbers[i], true);
            batch->numbers[kept] = batch->numbers[i];
            batch->processes[kept] = batch->processes[i];
            batch->references[kept++] = batch->references[i];
        }
        batch->count = kept;
    }
}
