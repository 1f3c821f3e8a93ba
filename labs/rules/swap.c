/* Lab 3. */
#include "labs/rules/stage.h"
#include "mm/evict.h"
#include "mm/observe/result.h"
#include "mm/reverse_map.h"
#include "mm/space/directories.h"
#include "mm/space/discard.h"
#include "mm/swap/queue.h"

#define PAGE (DATA + 5 * PAGE_SIZE)

static struct frame *victim;

/* Whose fault the eviction is for. Only that process has entries in the TLB. */
static struct space *running = FIRST;

/* A page of the first process, painted, which so many share. The third has yet to touch it. */
static void set_scene(unsigned sharers, bool modified)
{
    new_scene();
    victim = use_page(FIRST, PAGE, modified);
    if (modified)
        paint(victim, 77);
    for (unsigned i = 1; i < sharers; i++) {
        *frame_pte(victim, FIRST) &= ~PTE_WRITABLE;
        frame_attach(victim, FIRST + i);
    }
    if (sharers > 1)
        use_page(SECOND, PAGE, false);
    space_activate(running);
    if (victim->sharers & set_of(running))
        use_page(running, PAGE, false);
}

static void expect_out_of_reach(const char *when)
{
    for (const struct space *space = FIRST; space <= THIRD; space++)
        expect(!(pte_at(space, PAGE) & PTE_PRESENT), "%s, process %u's PTE is still present.", when,
               space->number);
    expect(!mmu_allows(PAGE, false),
           "%s, the PTE is not present, but the CPU still reaches the page through its TLB.", when);
}

static void expect_gone(slot_t slot, unsigned sharers)
{
    expect(victim->state == FRAME_FREE, "Afterwards the frame is not free.");
    for (unsigned i = 0; i < 3; i++) {
        pte_t got = pte_at(FIRST + i, PAGE) & ~PTE_USED;
        pte_t wanted = slot && i < sharers ? slot << PAGE_SHIFT | PTE_SWAPPED : 0;
        expect(got == wanted, "Afterwards process %u's PTE is 0x%08x. It should be 0x%08x: %s.",
               i + 1, got, wanted, wanted ? "swapped, with the frame's slot" : "empty");
    }
    if (slot)
        expect(slot_users(slot) == sharers, "%u PTEs name the slot, but it counts %u users.",
               sharers, slot_users(slot));
    else
        expect(slots.free == slots.total, "A slot is in use, though no page needs one.");
}

static void try_unmap(unsigned sharers)
{
    set_scene(sharers, true);
    pte_t before[3];
    for (unsigned i = 0; i < 3; i++)
        before[i] = pte_at(FIRST + i, PAGE);
    trying("unmap_frame() in process %u, for a modified page with %u sharer(s).", running->number,
           sharers);
    end_residence(victim, REMOVED_AS_VICTIM);
    unmap_frame(victim);
    expect_out_of_reach("Afterwards");
    for (unsigned i = 0; i < 3; i++) {
        pte_t wanted = i < sharers ? (before[i] & ~PTE_PRESENT) | PTE_HIDDEN : 0;
        expect(pte_at(FIRST + i, PAGE) == wanted,
               "Process %u's PTE was 0x%08x and is now 0x%08x. It should be hidden, and keep its "
               "frame and its other bits: 0x%08x.",
               i + 1, before[i], pte_at(FIRST + i, PAGE), wanted);
    }
    make_resident(victim, FIRST);
}

static void try_vacate(unsigned sharers, bool has_slot)
{
    set_scene(sharers, false);
    end_residence(victim, REMOVED_AS_VICTIM);
    for_each_sharer (space, victim)
        hide_page(space, PAGE);
    slot_t slot = victim->slot = has_slot ? slot_allocate() : NO_SLOT;
    trying("vacate_frame(), for a frame with %u sharer(s) and %s slot.", sharers,
           has_slot ? "a" : "no");
    vacate_frame(victim);
    expect_gone(slot, sharers);
}

static bool has_slept;

static void look_while_it_sleeps(void)
{
    has_slept = true;
    expect_out_of_reach("While it sleeps for the write, and others run");
    expect(victim->state == FRAME_BUSY,
           "While it sleeps for the write, the frame is not busy: another fault could choose it.");
}

/* Returns the slot that the first process's PTE names. */
static slot_t evict_and_count(unsigned writes)
{
    uint64_t evictions = counts.evictions, written = swap_counts.pages_out;
    has_slept = false;
    meanwhile = meanwhile ? meanwhile : look_while_it_sleeps;
    evict(victim);
    meanwhile = NULL;
    expect(!victim->transfer, "It returned while the page was still on its way to the disk.");
    expect(counts.evictions == evictions + 1, "The policy was not told that its victim has gone.");
    expect(swap_counts.pages_out - written == writes, "It wrote %u page(s), and not %u.",
           (unsigned)(swap_counts.pages_out - written), writes);
    expect(writes || !has_slept, "It slept, though it had nothing to write.");
    return pte_at(FIRST, PAGE) & PTE_SWAPPED ? pte_at(FIRST, PAGE) >> PAGE_SHIFT : NO_SLOT;
}

static void expect_in_swap(unsigned sharers, unsigned writes)
{
    slot_t slot = evict_and_count(writes);
    expect(slot, "Afterwards the PTE is 0x%08x, which holds no slot's number.",
           pte_at(FIRST, PAGE));
    expect_gone(slot, sharers);
    expect_out_of_reach("Afterwards");
    victim = use_page(FIRST, PAGE, false);
    expect(is_painted(victim, 77), "The page came back with other contents.");
}

RULES(unmapping)
{
    try_unmap(1);
    try_vacate(1, false);
    set_scene(1, false);
    trying("evict(), for a page that has only been read.");
    evict_and_count(0);
    expect_gone(NO_SLOT, 1);
    expect_out_of_reach("Afterwards");
}

RULES(dirty)
{
    try_vacate(1, true);
    set_scene(1, true);
    trying("evict(), for a page whose PTE is dirty.");
    expect_in_swap(1, 1);
    trying("evict(), for a page that has a slot, and has been written since.");
    use_page(FIRST, PAGE, true);
    expect_in_swap(1, 1);
    trying("evict(), for a page that is modified, though no PTE says so any more.");
    victim->modified = true;
    expect_in_swap(1, 1);
}

RULES(clean)
{
    set_scene(1, true);
    trying("evict(), for a modified page.");
    expect_in_swap(1, 1);
    trying("evict(), for a page that came from swap, and has only been read since.");
    expect_in_swap(1, 0);
}

static void third_is_forked(void)
{
    look_while_it_sleeps();
    frame_attach(victim, THIRD);
}

RULES(sharing)
{
    for (running = FIRST; running <= THIRD; running++) {
        for (unsigned sharers = 2; sharers <= 3; sharers++) {
            try_unmap(sharers);
            try_vacate(sharers, false);
            try_vacate(sharers, true);
            set_scene(sharers, true);
            trying("evict() in process %u, for a modified page with %u sharers.", running->number,
                   sharers);
            expect_in_swap(sharers, 1);
        }
    }
    running = FIRST;
    set_scene(2, true);
    trying("evict(), when a sharer forks during the write.");
    meanwhile = third_is_forked;
    expect_in_swap(3, 1);

    set_scene(3, true);
    trying("evict(), for a page that only its second sharer has modified.");
    *frame_pte(victim, FIRST) &= ~PTE_DIRTY;
    *frame_pte(victim, SECOND) |= PTE_DIRTY;
    expect_in_swap(3, 1);
}

static void look_at_last_process(void)
{
    look_while_it_sleeps();
    expect(!(pte_at(LAST, PAGE) & PTE_PRESENT),
           "While it sleeps for the write, process %u's PTE is still present.", LAST->number);
}

RULES(large_numbers)
{
    new_large_scene();
    victim = use_page(FIRST, PAGE, true);
    paint(victim, 77);
    *frame_pte(victim, FIRST) &= ~PTE_WRITABLE;
    frame_attach(victim, LAST);
    use_page(LAST, PAGE, false);
    trying("evict(), for frame %u, which processes 1 and %u share. Slots up to %u are taken.",
           frame_number(victim), LAST->number, slots.end - 1);
    meanwhile = look_at_last_process;
    evict_and_count(1);
    const slot_t slot = slots.end - 1;
    const pte_t wanted = slot << PAGE_SHIFT | PTE_SWAPPED;
    expect((pte_at(FIRST, PAGE) & ~PTE_USED) == wanted &&
               (pte_at(LAST, PAGE) & ~PTE_USED) == wanted,
           "Afterwards their PTEs are 0x%08x and 0x%08x. Both should be 0x%08x.",
           pte_at(FIRST, PAGE), pte_at(LAST, PAGE), wanted);
    expect(slot_users(slot) == 2, "2 PTEs name the slot, but it counts %u users.",
           slot_users(slot));

    victim = use_page(LAST, PAGE, true);
    expect(is_painted(victim, 77), "The page came back with other contents.");
    trying("evict(), for a page of process %u alone, when the disk will not take it.",
           LAST->number);
    fail_next_write();
    evict_and_count(1);
    expect(victim->state == FRAME_IN_USE && victim->owner == LAST,
           "The page exists nowhere else, but is not resident in that process.");
}

static void first_exits(void)
{
    look_while_it_sleeps();
    discard_pages(FIRST, PAGE, PAGE + PAGE_SIZE);
}

static void expect_resident(void)
{
    expect(victim->state == FRAME_IN_USE, "The page exists nowhere else, but is not resident.");
    expect(victim->sharers & set_of(victim->owner), "Its owner is not one of its sharers.");
    expect(use_page(victim->owner, PAGE, false) == victim && is_painted(victim, 77) &&
               is_modified(victim),
           "The page is not as it was.");
}

RULES(mishaps)
{
    set_scene(1, true);
    trying("evict(), when the only sharer exits during the write.");
    meanwhile = first_exits;
    evict_and_count(1);
    expect_gone(NO_SLOT, 0);

    set_scene(1, true);
    trying("evict(), when the disk write fails.");
    fail_next_write();
    evict_and_count(1);
    expect_resident();

    set_scene(2, true);
    trying("evict(), when the write fails, and the owner has exited but another sharer has not.");
    fail_next_write();
    meanwhile = first_exits;
    evict_and_count(1);
    expect_resident();

    set_scene(1, true);
    trying("evict(), when the write fails, and the only sharer has exited.");
    fail_next_write();
    meanwhile = first_exits;
    evict_and_count(1);
    expect_gone(NO_SLOT, 0);
}
