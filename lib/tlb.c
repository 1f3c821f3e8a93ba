/* Hardware compares all the tags of a set at once. The model finds an entry by hashing instead. */
#include "lib/tlb.h"
#include "lib/output.h"

#define NO_ENTRY UINT32_MAX

void tlb_init(struct tlb *tlb, uint32_t size, uint32_t ways, enum tlb_policy policy)
{
    ways = ways ? ways : size;
    if (ways > size || size % ways != 0)
        bad_input("a TLB of %u entries cannot be divided into sets of %u: tlb= must be a multiple "
                  "of tlb-ways=",
                  size, ways);
    *tlb = (struct tlb){size, ways, size / ways, policy, .generation = 1};
    tlb->entries = allocate(size, sizeof *tlb->entries);
    tlb->oldest = allocate(tlb->sets, sizeof *tlb->oldest);
    tlb->buckets = allocate(size, sizeof *tlb->buckets);
    for (uint32_t place = 0; place < size; place++) {
        uint32_t way = place % ways, first = place - way;
        tlb->entries[place].older = first + (way + ways - 1) % ways;
        tlb->entries[place].newer = first + (way + 1) % ways;
        tlb->oldest[place / ways] = first;
        tlb->buckets[place] = NO_ENTRY;
    }
}

/* The link that leads to the page's entry, valid or not, or else the last link of its chain. */
static uint32_t *find_link(const struct tlb *tlb, struct page_name page)
{
    uint64_t mixed = (page.number ^ (uint64_t)page.process << 32) * 0x9e3779b97f4a7c15;
    uint32_t *link = &tlb->buckets[(mixed >> 32) * tlb->size >> 32];
    while (*link != NO_ENTRY && (tlb->entries[*link].page.number != page.number ||
                                 tlb->entries[*link].page.process != page.process))
        link = &tlb->entries[*link].next_in_bucket;
    return link;
}

const struct tlb_entry *tlb_entry_at(const struct tlb *tlb, uint32_t place)
{
    bool is_valid = place < tlb->size && tlb->entries[place].generation == tlb->generation;
    return is_valid ? &tlb->entries[place] : NULL;
}

static void make_newest(struct tlb *tlb, uint32_t place)
{
    struct tlb_entry *entries = tlb->entries, *entry = &entries[place];
    uint32_t *oldest = &tlb->oldest[place / tlb->ways];
    if (*oldest == place) { /* turning the ring is enough */
        *oldest = entry->newer;
        return;
    }
    entries[entry->older].newer = entry->newer;
    entries[entry->newer].older = entry->older;
    entry->newer = *oldest;
    entry->older = entries[*oldest].older;
    entries[entry->older].newer = entries[entry->newer].older = place;
}

const struct tlb_entry *tlb_look_up(struct tlb *tlb, struct page_name page)
{
    uint32_t place = *find_link(tlb, page);
    const struct tlb_entry *entry = tlb_entry_at(tlb, place);
    if (entry && tlb->policy == TLB_LRU)
        make_newest(tlb, place);
    return entry;
}

const struct tlb_entry *tlb_victim(const struct tlb *tlb, struct page_name page)
{
    return tlb_entry_at(tlb, tlb->oldest[tlb_set_of(tlb, page.number)]);
}

void tlb_insert(struct tlb *tlb, struct page_name page, uint64_t frame)
{
    /* If an invalid entry still has this page, use it again, so that no chain holds a page twice.
     */
    uint32_t place = *find_link(tlb, page);
    if (place == NO_ENTRY) {
        place = tlb->oldest[tlb_set_of(tlb, page.number)];
        struct tlb_entry *entry = &tlb->entries[place];
        if (entry->is_in_bucket)
            *find_link(tlb, entry->page) = entry->next_in_bucket;
        *find_link(tlb, page) = place;
        entry->page = page;
        entry->next_in_bucket = NO_ENTRY;
        entry->is_in_bucket = true;
    }
    tlb->entries[place].frame = frame;
    tlb->entries[place].generation = tlb->generation;
    make_newest(tlb, place);
}

void tlb_remove(struct tlb *tlb, struct page_name page)
{
    uint32_t place = *find_link(tlb, page);
    if (!tlb_entry_at(tlb, place))
        return;
    tlb->entries[place].generation = 0;
    make_newest(tlb, place);
    tlb->oldest[place / tlb->ways] = place; /* in a ring, the newest is next to the oldest */
}

void tlb_remove_all(struct tlb *tlb)
{
    tlb->generation++;
}

const struct tlb_entry *tlb_oldest(const struct tlb *tlb, uint32_t set)
{
    uint32_t place = tlb->oldest[set];
    for (uint32_t passed = 1; passed < tlb->ways && !tlb_entry_at(tlb, place); passed++)
        place = tlb->entries[place].newer;
    return tlb_entry_at(tlb, place);
}

const struct tlb_entry *tlb_next_newer(const struct tlb *tlb, const struct tlb_entry *entry)
{
    bool is_newest = entry->newer == tlb->oldest[entry->newer / tlb->ways];
    return is_newest ? NULL : &tlb->entries[entry->newer];
}
