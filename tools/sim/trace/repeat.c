/* repeat=N: keeps the string while it is read, and then hands it out again. */
#include "lib/options.h"
#include "lib/output.h"
#include "tools/sim/trace/batch.h"
#include "tools/sim/trace/text.h"

#include <stdlib.h>

static struct item {
    uint64_t number;
    uint32_t process;
    reference_t kind;
} * items;
static size_t count, capacity, position;
static uint32_t rounds_left;

void repeat_start(void)
{
    count = position = 0;
    rounds_left = options.repeat - 1;
}

static void keep(const struct batch *batch)
{
    if ((uint64_t)(count + batch->count) * options.repeat > MAX_REFERENCES)
        bad_input("repeat=%u makes more than %u references, which is the limit", options.repeat,
                  MAX_REFERENCES);
    if (count + batch->count > capacity) {
        capacity = 2 * (count + batch->count);
        struct item *larger = realloc(items, capacity * sizeof *items);
        if (!larger)
            bad_input("out of memory after %zu references: repeat= keeps the whole string", count);
        items = larger;
    }
    for (size_t i = 0; i < batch->count; i++)
        items[count++] =
            (struct item){batch->numbers[i], batch->processes[i], batch->references[i]};
}

void repeat_fill(struct batch *batch)
{
    if (options.repeat == 1)
        return;
    keep(batch);
    while (count > 0 && rounds_left > 0 && batch->count < BATCH_SIZE) {
        batch->numbers[batch->count] = items[position].number;
        batch->processes[batch->count] = items[position].process;
        batch->references[batch->count++] = items[position].kind;
        if (++position == count)
            position = 0, rounds_left--;
    }
}
