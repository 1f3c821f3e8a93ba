/* Lab 7. */
#include "labs/rules/stage.h"
#include "mm/cow.h"
#include "mm/evict.h"
#include "mm/reverse_map.h"
#include "mm/space/directories.h"
#include "mm/swap/queue.h"

#define PAGE (DATA + 5 * PAGE_SIZE)

static struct frame *written_page(void)
{
    new_scene();
    struct frame *frame = use_page(FIRST, PAGE, true);
    paint(frame, 77);
    return frame;
}

static bool allows_writing(const struct space *space)
{
    return (pte_at(space, PAGE) & PTE_PRESENT) && (pte_at(space, PAGE) & PTE_WRITABLE);
}

static void share(struct space *parent, struct space *child)
{
    uint32_t free_frames = free_frame_count, free_slots = slots.free;
    share_page(parent, child, PAGE);
    expect(free_frame_count == free_frames && slots.free == free_slots && !swap_is_busy(),
           "It took a frame or a slot, or used the disk.");
}

static void expect_shared(struct frame *frame, struct space *parent, struct space *child)
{
    space_set sharers = frame->sharers | set_of(child);
    bool modified = is_modified(frame);
    share(parent, child);
    expect(pte_frame(pte_at(child, PAGE)) == frame && pte_frame(pte_at(parent, PAGE)) == frame,
           "The parent's PTE is 0x%08x and the child's 0x%08x. Both should have the frame.",
           pte_at(parent, PAGE), pte_at(child, PAGE));
    expect(frame->sharers == sharers, "The frame table does not list the right sharers.");
    expect(!allows_writing(parent), "The parent's PTE still allows writing.");
    expect(!allows_writing(child), "The child's PTE allows writing.");
    expect(is_modified(frame) == modified, "The page %s counts as modified.",
           modified ? "no longer" : "now");
    expect(frame->state == FRAME_IN_USE || !(pte_at(child, PAGE) & PTE_PRESENT),
           "The child's PTE is present, though the frame is busy.");
}

RULES(sharing)
{
    struct frame *frame = written_page();
    trying("share_page(), for a page that the parent has written.");
    expect_shared(frame, FIRST, SECOND);
    trying("share_page(), from that child to a child of its own.");
    expect_shared(frame, SECOND, THIRD);

    frame = written_page();
    trying("share_page(), for a page that is hidden, because it is being evicted.");
    end_residence(frame, REMOVED_AS_VICTIM);
    unmap_frame(frame);
    expect_shared(frame, FIRST, SECOND);
    make_resident(frame, FIRST);

    new_scene();
    trying("share_page(), for a PTE that has only the bit PTE_USED.");
    *find_pte(FIRST->directory, PAGE) = PTE_USED;
    unsigned users = slot_users(NO_SLOT);
    share(FIRST, SECOND);
    expect(!(pte_at(SECOND, PAGE) & ~PTE_USED) && slot_users(NO_SLOT) == users,
           "There was nothing to share, but it shared something.");
}

RULES(stale_tlb)
{
    written_page();
    trying("share_page(), and then a write by the parent.");
    share(FIRST, SECOND);
    expect(!allows_writing(FIRST), "The parent's PTE still allows writing.");
    expect(!mmu_allows(PAGE, true),
           "The PTE is read-only, but the write succeeded, because the TLB has the old one.");
}

RULES(swapped)
{
    evict(written_page());
    pte_t swapped = pte_at(FIRST, PAGE);
    for (struct space *child = SECOND; child <= THIRD; child++) {
        trying("share_page(), for the swapped PTE 0x%08x.", swapped);
        share(FIRST, child);
        expect(pte_at(FIRST, PAGE) == swapped && pte_at(child, PAGE) == swapped,
               "The parent's PTE is 0x%08x and the child's 0x%08x. Both should name the slot.",
               pte_at(FIRST, PAGE), pte_at(child, PAGE));
        expect(slot_users(swapped >> PAGE_SHIFT) == child->number,
               "%u PTEs name the slot, but it counts %u users.", child->number,
               slot_users(swapped >> PAGE_SHIFT));
    }
}

static struct frame *expect_copy(struct frame *shared, struct space *writer)
{
    space_set others = shared->sharers & ~set_of(writer);
    bool modified = is_modified(shared);
    struct frame *copy = frame_allocate();
    paint(copy, 5);
    copy->address = DATA;
    copy_shared_page(copy, shared, writer);

    expect(is_painted(shared, 77), "The shared page has changed.");
    expect(is_painted(copy, 77), "The copy does not hold the shared page's bytes.");
    expect(pte_frame(pte_at(writer, PAGE)) == copy,
           "The writer's PTE is 0x%08x, which does not have the copy's frame.",
           pte_at(writer, PAGE));
    expect(copy->sharers == set_of(writer) && copy->address == PAGE && !pte_at(writer, DATA),
           "The copy should have the writer as its only sharer, and the page's address.");
    expect(shared->sharers == others,
           "The writer, and nobody else, should have left the shared frame's sharers.");
    expect(is_modified(shared) == modified, "The shared page %s counts as modified.",
           modified ? "no longer" : "now");
    make_resident(copy, writer);
    return copy;
}

RULES(copying)
{
    for (struct space *writer = FIRST; writer <= THIRD; writer++) {
        struct frame *shared = written_page();
        frame_attach(shared, SECOND);
        frame_attach(shared, THIRD);
        trying("copy_shared_page(), for sharer %u of 3. The first has modified the page.",
               writer->number);
        expect_copy(shared, writer);
    }
}

RULES(unwritten_copy)
{
    for (unsigned clean = 0; clean < 2; clean++) {
        struct frame *shared = written_page();
        if (clean) {
            evict(shared);
            shared = use_page(FIRST, PAGE, false);
        }
        frame_attach(shared, SECOND);
        trying("copy_shared_page(), for a page that is %s. The copy is then evicted, before the "
               "write that it was made for.",
               clean ? "clean, and has a slot" : "modified");
        evict(expect_copy(shared, SECOND));
        expect(is_painted(use_page(SECOND, PAGE, false), 77),
               "The copy is lost: it was evicted as a clean page, but it is not on the disk.");
    }
}

RULES(large_numbers)
{
    new_large_scene();
    struct frame *frame = use_page(FIRST, PAGE, true);
    paint(frame, 77);
    trying("share_page(), for frame %u and a child that is process %u.", frame_number(frame),
           LAST->number);
    expect_shared(frame, FIRST, LAST);
    trying("share_page(), from that child to a child of its own.");
    expect_shared(frame, LAST, SECOND);
    trying("copy_shared_page(), for process 2.");
    expect_copy(frame, SECOND);
    trying("copy_shared_page(), for process %u.", LAST->number);
    evict(expect_copy(frame, LAST));

    pte_t swapped = pte_at(LAST, PAGE);
    trying("share_page(), for the swapped PTE 0x%08x.", swapped);
    share(LAST, THIRD);
    expect(pte_at(THIRD, PAGE) == swapped, "The child's PTE is 0x%08x.", pte_at(THIRD, PAGE));
    expect(slot_users(swapped >> PAGE_SHIFT) == 2, "2 PTEs name the slot, but it counts %u users.",
           slot_users(swapped >> PAGE_SHIFT));
}
