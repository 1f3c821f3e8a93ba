/* Lab 9: mm/file/mappings.c. */
#include "labs/rules/file_stage.h"
#include "mm/file/mappings.h"
#include "mm/reverse_map.h"
#include "mm/space/directories.h"
#include "mm/space/operations.h"

/* The first process has the file's page 2 twice, and the third once. The second has mappings that
 * end just before it and start just after it, a private copy, and another file's page 2. */
static const struct mapping {
    struct space *space;
    uint32_t address;
} mappings[] = {{FIRST, HERE + 2 * PAGE_SIZE}, {FIRST, THERE}, {THIRD, THERE + PAGE_SIZE}};

static const uint32_t bystanders[] = {HERE + PAGE_SIZE, HERE + 2 * PAGE_SIZE, THERE, 2 * HERE};

#define for_each_mapping(mapping)                                                                  \
    for (const struct mapping *mapping = mappings; mapping < mappings + COUNT_OF(mappings);        \
         mapping++)

static struct frame *map_widely(void)
{
    new_files();
    map(FIRST, HERE, 0, 3, true);
    map(FIRST, THERE, 2, 2, true);
    map(THIRD, THERE, 1, 2, true);
    memory_map(THIRD, (struct region){HERE, HERE + 4 * PAGE_SIZE, true, .mapped_file = file});
    map(SECOND, HERE, 0, 2, true);
    map(SECOND, HERE + 2 * PAGE_SIZE, 3, 1, true);
    map(SECOND, THERE, 2, 1, false);
    memory_map(SECOND, (struct region){2 * HERE, 2 * HERE + PAGE_SIZE, true, true, .shared = true,
                                       .mapped_file = other_file, .first_page = 2});
    for (size_t i = 0; i < COUNT_OF(bystanders); i++)
        use_page(SECOND, bystanders[i], true);
    for_each_mapping (mapping)
        use_page(mapping->space, mapping->address, true);

    /* As if the page had been cleaned, and a hand had passed. */
    for_each_mapping (mapping)
        *find_pte(mapping->space->directory, mapping->address) &= ~(PTE_ACCESSED | PTE_DIRTY);
    space_activate(FIRST);
    frame_of(2)->referenced = frame_of(2)->modified = false;
    return frame_of(2);
}

static void expect_bystanders_untouched(void)
{
    const pte_t bits = PTE_PRESENT | PTE_ACCESSED | PTE_DIRTY;
    for (size_t i = 0; i < COUNT_OF(bystanders); i++)
        expect((pte_at(SECOND, bystanders[i]) & bits) == bits,
               "It changed the PTE of 0x%08x in process 2, which is not a mapping of that frame.",
               bystanders[i]);
}

RULES(mapping_bits)
{
    for_each_mapping (mapping) {
        struct frame *frame = map_widely();
        trying("file_mappings_have() and clear_in_file_mappings(), for a frame with three "
               "mappings. Only process %u uses it, at 0x%08x.",
               mapping->space->number, mapping->address);
        expect(!file_mappings_have(frame, PTE_ACCESSED) && !file_mappings_have(frame, PTE_DIRTY),
               "Before that use, it finds a bit that no mapping of this frame has.");
        use_page(mapping->space, mapping->address, false);
        expect(file_mappings_have(frame, PTE_ACCESSED) && !file_mappings_have(frame, PTE_DIRTY),
               "After a read, it should find PTE_ACCESSED and not PTE_DIRTY.");
        for (enum pte_bits bit = PTE_ACCESSED; bit <= PTE_DIRTY; bit <<= 1) {
            use_page(mapping->space, mapping->address, true);
            pte_t before = pte_at(mapping->space, mapping->address);
            expect(file_mappings_have(frame, bit), "After a write, it does not find 0x%02x.", bit);
            clear_in_file_mappings(frame, bit);
            expect((pte_at(mapping->space, mapping->address) & ~PTE_USED) == (before & ~bit),
                   "Clearing 0x%02x turned the PTE 0x%08x into 0x%08x.", bit, before,
                   pte_at(mapping->space, mapping->address));
            use_page(mapping->space, mapping->address, true);
            expect(file_mappings_have(frame, bit),
                   "After it cleared 0x%02x, the next write did not set it: the TLB still had it.",
                   bit);
        }
        expect_bystanders_untouched();
    }
    struct frame *frame = map_widely();
    trying("clear_in_file_mappings(), when all three mappings are dirty, and one is hidden.");
    for_each_mapping (mapping)
        use_page(mapping->space, mapping->address, true);
    hide_page(FIRST, THERE);
    clear_in_file_mappings(frame, PTE_DIRTY);
    expect(!(pte_at(FIRST, THERE) & PTE_PRESENT), "It made the hidden PTE present.");
    for_each_mapping (mapping)
        expect(!(pte_at(mapping->space, mapping->address) & PTE_DIRTY), "A PTE is still dirty.");
}

static void expect_ended(const struct mapping *mapping)
{
    expect(!(pte_at(mapping->space, mapping->address) & ~PTE_USED),
           "Process %u's PTE of 0x%08x is 0x%08x, and not empty.", mapping->space->number,
           mapping->address, pte_at(mapping->space, mapping->address));
    expect(mapping->space != current_space || !mmu_allows(mapping->address, false),
           "The PTE is empty, but the CPU still reaches the page through its TLB.");
}

static void try_ending(const struct mapping *user, unsigned use, bool all)
{
    struct frame *frame = map_widely();
    trying("%s, for a frame with three mappings. Process %u has %s it at 0x%08x.",
           all ? "unmap_file_frame()" : "unmap_file_page()", user->space->number,
           use == 0   ? "not used"
           : use == 1 ? "read"
                      : "written",
           user->address);
    if (use)
        use_page(user->space, user->address, use == 2);
    if (all)
        unmap_file_frame(frame);
    else
        unmap_file_page(user->space, user->address);
    for_each_mapping (mapping) {
        if (all || mapping == user)
            expect_ended(mapping);
        else
            expect(pte_frame(pte_at(mapping->space, mapping->address)) == frame,
                   "It removed another mapping too.");
    }
    expect(frame->referenced == (use > 0) && frame->modified == (use == 2),
           "The frame is left with R=%u and M=%u.", frame->referenced, frame->modified);
    expect_bystanders_untouched();
}

RULES(unmapping_files)
{
    for_each_mapping (mapping)
        for (unsigned use = 0; use < 6; use++)
            try_ending(mapping, use / 2, use % 2);

    struct frame *frame = map_widely();
    trying("unmap_file_page(), for a clean PTE of a frame that is referenced and modified.");
    frame->referenced = frame->modified = true;
    unmap_file_page(FIRST, THERE);
    expect(frame->referenced && frame->modified, "The frame has lost R or M.");
}

RULES(locks)
{
    struct frame *frame = map_widely();
    region_at(FIRST, THERE)->locked = region_at(THIRD, THERE)->locked = true;
    region_at(SECOND, THERE)->locked = true;
    trying("recount_lockers(), when processes 1 and 3 have the frame in locked regions.");
    frame->lockers = set_of(SECOND);
    recount_lockers(frame);
    expect(frame->lockers == (set_of(FIRST) | set_of(THIRD)),
           "frame->lockers should be those two processes.");
    trying(
        "unmap_file_page(), for process 1's locked mapping. It has another, which is not locked.");
    unmap_file_page(FIRST, THERE);
    expect(frame->lockers == set_of(THIRD), "frame->lockers should now hold only process 3.");
    trying("unmap_file_frame(), for a locked frame.");
    unmap_file_frame(frame);
    expect(!frame->lockers, "The frame is still locked.");

    const uint32_t pages = 5000, last = HERE + (pages - 1) * PAGE_SIZE;
    new_files();
    file->size = MAX_FILE_SIZE;
    map(FIRST, HERE, 0, pages + 1, true);
    regions_split(FIRST, HERE, last + PAGE_SIZE);
    for (uint32_t address = last; address <= last + PAGE_SIZE; address += PAGE_SIZE) {
        region_at(FIRST, HERE)->locked = false;
        frame = use_page(FIRST, address, false);
        region_at(FIRST, HERE)->locked = true;
        trying("recount_lockers(), for the %s a locked mapping of %u pages.",
               address == last ? "last page of" : "page just after", pages);
        recount_lockers(frame);
        expect(frame->lockers == (address == last ? set_of(FIRST) : 0), "The frame is %slocked.",
               frame->lockers ? "" : "not ");
    }
}
