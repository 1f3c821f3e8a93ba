/* The slots are divided into groups. They are allocated in order, from one empty group after
 * another. So pages that are evicted together get neighbouring slots, and can share one disk
 * command. */
#include "mm/swap/slots.h"
#include "lib/output.h"

#define GROUP_SLOTS 64

struct slot_counts slots;

static uint8_t *users;       /* of each slot */
static uint8_t *group_taken; /* for each group, how many of its slots are not free */
static slot_t cursor = 1;

static void take(slot_t slot, uint8_t count)
{
    users[slot] = count;
    group_taken[slot / GROUP_SLOTS]++;
    slots.free--;
}

void slots_init(uint32_t pages)
{
    users = allocate(pages, 1);
    group_taken = allocate(pages / GROUP_SLOTS + 1, 1);
    slots = (struct slot_counts){.total = pages - 1, .free = pages, .end = 1};
    take(NO_SLOT, SLOT_RETIRED);
}

/* Prefers a group that has been used before, which keeps a sparse disk image small. */
static slot_t next_empty_group(void)
{
    uint32_t opened = (slots.end + GROUP_SLOTS - 1) / GROUP_SLOTS;
    for (uint32_t i = 0; i < opened; i++) {
        uint32_t group = (cursor / GROUP_SLOTS + i) % opened;
        if (group_taken[group] == 0)
            return group * GROUP_SLOTS;
    }
    return opened * GROUP_SLOTS <= slots.total ? opened * GROUP_SLOTS : cursor;
}

slot_t slot_allocate(void)
{
    if (slots.free == 0)
        return NO_SLOT;
    if (cursor % GROUP_SLOTS == 0)
        cursor = next_empty_group();
    while (cursor > slots.total || users[cursor])
        cursor = cursor > slots.total ? 0 : cursor + 1;

    take(cursor, 1);
    slots.end = MAX(slots.end, cursor + 1);
    return cursor++;
}

static void require_in_use(slot_t slot, const char *action)
{
    require(slot <= slots.total && users[slot] && users[slot] != SLOT_RETIRED,
            "swap slot %u is being %s, but it is not in use", slot, action);
}

void slot_share(slot_t slot)
{
    require_in_use(slot, "shared");
    users[slot]++;
}

void slot_release(slot_t slot)
{
    require_in_use(slot, "freed");
    if (--users[slot] == 0) {
        group_taken[slot / GROUP_SLOTS]--;
        slots.free++;
    }
}

void slot_retire(slot_t slot)
{
    take(slot, SLOT_RETIRED);
    slots.retired++;
    cursor += -cursor % GROUP_SLOTS; /* nearby slots may be bad too, so skip them */
}

unsigned slot_users(slot_t slot)
{
    return users[slot];
}
