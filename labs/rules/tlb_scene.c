/* The PTEs and frames are written directly. The rules end before the kernel could notice. */
#include "labs/rules/tlb_scene.h"
#include "labs/rules/option.h"
#include "labs/rules/stage.h"
#include "lib/random.h"
#include "lib/string.h"
#include "mm/reverse_map.h"
#include "mm/space/directories.h"

/* Its pages have the same sets as DATA's, and their numbers have the same low 16 bits. */
#define FAR_DATA 0x40000000u

struct page pages[PAGES];

static struct frame *other_frame;
static struct state before, expected;
static uint32_t misses;

/* The second process may lose a page table, and the third may exit. */
static pte_t *far_pde, far_table, *last_directory;

/* The replay that the rules replace must not listen to them. */
SPY(void, tlb_misses_start, void)
{
    if (rules_wanted)
        tlb_model_start();
    else
        real_tlb_misses_start();
}

SPY(bool, tlb_model_access, struct page_name page, uint32_t frame)
{
    bool hit = real_tlb_model_access(page, frame);
    misses += !hit;
    return hit;
}

uint32_t below(uint32_t limit)
{
    static struct random dice;
    if (!dice.state)
        dice.state = rules_seed + 1;
    return random_below(&dice, limit);
}

struct page_name name_of(const struct page *page)
{
    return tlb_tag_for(page->space, page->address);
}

struct set *set_for(struct state *state, const struct page *page)
{
    return &state->sets[page->address / PAGE_SIZE % modelled_tlb.sets];
}

bool take_out(struct set *set, const struct page *page)
{
    uint32_t count = set->count;
    set->count = 0;
    for (uint32_t i = 0; i < count; i++)
        if (set->pages[i] != page)
            set->pages[set->count++] = set->pages[i];
    return set->count < count;
}

void take_out_stale(struct set *set)
{
    for (const struct page *page = pages; page < pages + PAGES; page++)
        if (page->stale)
            take_out(set, page);
}

void make_pages(bool large)
{
    if (!options.tlb || modelled_tlb.sets > MOST_SETS || modelled_tlb.ways > MOST_WAYS ||
        frame_count <= PAGES)
        bad_input("these rules need more than %u frames, and a TLB with at most %u sets of %u",
                  PAGES, MOST_SETS, MOST_WAYS);
    if (large)
        new_large_scene();
    else
        new_scene();
    struct space *const processes[] = {large ? LAST : SECOND, FIRST, THIRD};
    for (uint32_t i = 0; i < PAGES; i++) {
        struct space *space = processes[i / PAGES_EACH];
        uint32_t address = (i % 2 ? FAR_DATA : DATA) + i % PAGES_EACH / 2 * PAGE_SIZE;
        pages[i] = (struct page){space, address, find_or_make_pte(space->directory, address),
                                 frame_allocate()};
        pages[i].frame->address = address;
        pages[i].frame->sharers = set_of(space);
        pages[i].frame->owner = space;
    }
    other_frame = frame_allocate();
    other_frame->state = FRAME_IN_USE;
    far_pde = &FIRST->directory[FAR_DATA / TABLE_SPAN];
    far_table = *far_pde;
    last_directory = THIRD->directory;
}

static void shuffle_page(struct page *page, bool may_leave)
{
    pte_t bits = below(2) * PTE_WRITABLE | below(2) * PTE_ACCESSED | below(2) * PTE_DIRTY;
    pte_t hidden = frame_physical(page->frame) | bits | PTE_HIDDEN;
    *page->pte = frame_physical(page->frame) | bits | PTE_PRESENT;
    page->frame->state = FRAME_IN_USE;
    page->frame->referenced = false;
    page->stale = NULL;
    switch (below(may_leave ? 16 : 64) + (may_leave ? 0 : 5)) {
    case 0:
        *page->pte = 0;
        page->stale = "its PTE is empty";
        break;
    case 1:
        *page->pte = frame_physical(page->frame) | PTE_SWAPPED;
        page->stale = "its page is in swap";
        break;
    case 2:
        *page->pte = frame_physical(other_frame) | bits | PTE_PRESENT;
        page->stale = "its page is in another frame now";
        break;
    case 3:
        *page->pte = hidden;
        page->frame->state = FRAME_BUSY;
        page->stale = "its frame is FRAME_BUSY";
        break;
    case 4:
        *page->pte = hidden;
        page->frame->state = FRAME_STANDBY;
        page->stale = "its frame is FRAME_STANDBY";
        break;
    case 5:
        *page->pte = hidden;
        break;
    default:
        break;
    }
}

void shuffle_scene(enum tlb_policy replacement, const struct space *only)
{
    bool may_leave = below(2);
    *far_pde = may_leave && !below(4) ? 0 : far_table;
    THIRD->directory = may_leave && !below(4) ? NULL : last_directory;
    for (struct page *page = pages; page < pages + PAGES; page++) {
        shuffle_page(page, may_leave);
        if (!page->space->directory)
            page->stale = "its process has exited";
        else if (!page->space->directory[page->address / TABLE_SPAN])
            page->stale = "its process has no page table for it";
    }

    options.tlb_flush = false;
    options.tlb_policy = modelled_tlb.policy = replacement;
    tlb_model_switch_to((only ? only : pages->space)->number);
    tlb_remove_all(&modelled_tlb);
    for (uint32_t tries = below(4 * modelled_tlb.size); tries > 0; tries--) {
        const struct page *page = &pages[below(PAGES)];
        if ((only && page->space != only) || tlb_victim(&modelled_tlb, name_of(page)))
            continue;
        if (!tlb_look_up(&modelled_tlb, name_of(page)))
            tlb_insert(&modelled_tlb, name_of(page), frame_number(page->frame));
        if (!page->stale && below(4))
            *page->pte |= PTE_USER;
    }
}

static const struct page *page_with(const struct tlb_entry *entry)
{
    const struct page *page = pages;
    while (page < pages + PAGES && (name_of(page).number != entry->page.number ||
                                    page->space->number != entry->page.process))
        page++;
    expect(page < pages + PAGES, "It loaded page 0x%x of process %u, which nobody has used.",
           (uint32_t)entry->page.number, entry->page.process);
    expect(page->stale || entry->frame == frame_number(pte_frame(*page->pte)),
           "The entry of page 0x%x of process %u has frame %u, but the page is in frame %u.",
           (uint32_t)entry->page.number, entry->page.process, (uint32_t)entry->frame,
           frame_number(pte_frame(*page->pte)));
    return page;
}

static void read_state(struct state *state)
{
    *state = (struct state){.misses = misses};
    for (uint32_t i = 0; i < PAGES; i++) {
        state->ptes[i] = *pages[i].pte;
        state->referenced[i] = pages[i].frame->referenced;
    }
    for (uint32_t number = 0; number < modelled_tlb.sets; number++) {
        struct set *set = &state->sets[number];
        for (const struct tlb_entry *entry = tlb_oldest(&modelled_tlb, number); entry;
             entry = tlb_next_newer(&modelled_tlb, entry))
            set->pages[set->count++] = page_with(entry);
    }
}

static void tell_before(void)
{
    tell("Process %u is running. Before the call, the TLB had these entries, the oldest first:\n",
         pages->space->number);
    for (uint32_t number = 0; number < modelled_tlb.sets; number++) {
        for (uint32_t i = 0; i < before.sets[number].count; i++) {
            const struct page *page = before.sets[number].pages[i];
            tell("  set %u: page 0x%x of process %u, frame %u, PTE 0x%08x%s%s\n", number,
                 page->address / PAGE_SIZE, page->space->number, frame_number(page->frame),
                 before.ptes[page - pages], page->stale ? ", stale: " : "",
                 page->stale ? page->stale : "");
        }
    }
}

struct state *begin_call(void)
{
    read_state(&before);
    expected = before;
    tell_situation = tell_before;

    /* Have the CPU's own TLB hold the running process's pages. */
    space_activate(pages->space);
    for (uint32_t i = 0; i < PAGES_EACH; i++) {
        if (before.ptes[i] & PTE_PRESENT)
            mmu_allows(pages[i].address, false);
        *pages[i].pte = before.ptes[i];
    }
    return &expected;
}

static void describe(const struct set *set, char *text, size_t size)
{
    format(text, size, "nothing");
    for (size_t i = 0, used = 0; i < set->count; i++) {
        format(text + used, size - used, "%s%u:0x%x", i ? " " : "", set->pages[i]->space->number,
               set->pages[i]->address / PAGE_SIZE);
        used += strlen(text + used);
    }
}

static void expect_set(uint32_t number, const struct set *got, const struct set *wanted)
{
    char theirs[MOST_WAYS * 12], ours[MOST_WAYS * 12];
    describe(got, theirs, sizeof theirs);
    describe(wanted, ours, sizeof ours);
    expect(strcmp(theirs, ours) == 0,
           "Set %u should now hold (as process:page, the oldest first)\n  %s\nbut it holds\n  %s",
           number, ours, theirs);
}

static void expect_pte(uint32_t i, const struct state *got)
{
    pte_t wrong = got->ptes[i] ^ expected.ptes[i];
    uint32_t page = pages[i].address / PAGE_SIZE, process = pages[i].space->number;
    expect(!wrong, "The PTE of page 0x%x of process %u was 0x%08x, and is now 0x%08x. %s", page,
           process, before.ptes[i], got->ptes[i],
           expected.ptes[i] == before.ptes[i] ? "It should not have changed."
           : wrong == PTE_ACCESSED            ? "Its R bit should be clear."
           : wrong != PTE_USER                ? "A bit has changed that should not."
           : expected.ptes[i] & PTE_USER      ? "It should have PTE_USER."
                                              : "It should not have PTE_USER.");
    expect(got->referenced[i] == expected.referenced[i],
           "The frame of page 0x%x of process %u should %sbe marked as referenced.", page, process,
           expected.referenced[i] ? "" : "not ");
}

/* The MMU sets R only when it reads the PTE, which it does not do while its TLB has the page. */
static void expect_flushed(const struct page *page)
{
    *page->pte &= ~PTE_ACCESSED;
    mmu_allows(page->address, false);
    expect(*(volatile pte_t *)page->pte & PTE_ACCESSED,
           "It changed the PTE of page 0x%x, but the CPU's own TLB still has the old one.",
           page->address / PAGE_SIZE);
}

void end_call(bool stale_entries_matter)
{
    static struct state got;
    read_state(&got);
    for (uint32_t number = 0; number < modelled_tlb.sets; number++) {
        if (!stale_entries_matter) {
            take_out_stale(&got.sets[number]);
            take_out_stale(&expected.sets[number]);
        }
        expect_set(number, &got.sets[number], &expected.sets[number]);
    }
    expect(got.misses == expected.misses, "The count of misses rose by %u, and not by %u.",
           got.misses - before.misses, expected.misses - before.misses);
    for (uint32_t i = 0; i < PAGES; i++)
        expect_pte(i, &got);
    for (uint32_t i = 0; i < PAGES_EACH; i++)
        if (got.ptes[i] != before.ptes[i] && (got.ptes[i] & PTE_PRESENT))
            expect_flushed(&pages[i]);
}
