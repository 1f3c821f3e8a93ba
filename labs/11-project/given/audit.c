/* Reads the page tables as the MMU does, knowing nothing else of the pager. Under check=on it does
 * so now and then, and panics if a program could reach what it must not. */
#include "labs/11-project/given/given.h"

#define LARGE_PAGE     0x080
#define ENTRIES_A_CALL 128 /* what the audits may read, on average, for each call of the pager */

static struct sighting {
    uint32_t audit, address;
    space_t space;
    bool writable;
} * sightings; /* of each frame, the latest */

static uint32_t audit_number, frames_seen, entries_owed;
static unsigned calls_for[MAX_PROCESSES], calls;
static struct thread_queue waiting_for_pager;

void audit_init(void)
{
    sightings = allocate(given_frames, sizeof *sightings);
}

static const pte_t *table_of(const struct space *space, uint32_t address)
{
    pte_t entry = space->directory[address / TABLE_SPAN];
    if (!(entry & PTE_PRESENT))
        return NULL;
    require(!(entry & LARGE_PAGE) && pte_address(entry) >= 1 << 20 &&
                pte_address(entry) < first_frame_address,
            "space %u's directory entry for 0x%08x is 0x%08x, which is not a kernel page's "
            "physical address and flags",
            space->number, address, entry);
    return physical_to_kernel(pte_address(entry));
}

bool page_is_present(const struct space *space, uint32_t page)
{
    const pte_t *table = table_of(space, page);
    return table && (table[page / PAGE_SIZE % TABLE_ENTRIES] & PTE_PRESENT);
}

static void audit_page(const struct space *space, uint32_t address, pte_t entry)
{
    uint32_t frame = (pte_address(entry) - first_frame_address) / PAGE_SIZE;
    bool writable = entry & space->directory[address / TABLE_SPAN] & PTE_WRITABLE;
    const struct region *region = region_at(space, address);
    const char *fault = frame >= given_frames           ? "it points at none of your frames"
                        : !region                       ? "no area contains that page"
                        : !region->readable             ? "its area allows no access"
                        : writable && !region->writable ? "it is writable and its area is not"
                                                        : NULL;
    require(!fault, "space %u's PTE for 0x%08x is present (0x%08x), but %s", space->number, address,
            entry, fault);

    struct sighting *seen = &sightings[frame];
    require(seen->audit != audit_number || !(writable || seen->writable),
            "the frame at 0x%08x is mapped at 0x%08x in space %u and at 0x%08x in space %u, and "
            "one of them may write to it",
            pte_address(entry), seen->address, seen->space, address, space->number);
    frames_seen += seen->audit != audit_number;
    *seen = (struct sighting){audit_number, address, space->number, writable};
}

uint32_t frames_mapped(void)
{
    audit_number++;
    frames_seen = entries_owed = 0;
    for_each_space (space) {
        for (uint32_t start = 0; start < KERNEL_BASE && !calls_for[space->number];
             start += TABLE_SPAN) {
            const pte_t *table = table_of(space, start);
            entries_owed += table ? TABLE_ENTRIES : 1;
            for (uint32_t i = 0; table && i < TABLE_ENTRIES; i++)
                if (table[i] & PTE_PRESENT)
                    audit_page(space, start + i * PAGE_SIZE, table[i]);
        }
    }
    return frames_seen;
}

void pager_call_begins(const struct space *space)
{
    calls_for[space->number]++;
    calls++;
}

void pager_call_ends(const struct space *space)
{
    calls_for[space->number]--;
    if (--calls == 0)
        thread_wake_all(&waiting_for_pager);
    entries_owed -= MIN(entries_owed, ENTRIES_A_CALL);
    if (options.check && entries_owed == 0)
        frames_mapped();
}

bool pager_is_at_work(void)
{
    return calls > 0;
}

void wait_for_pager(void)
{
    while (calls > 0)
        thread_sleep(&waiting_for_pager);
}
