/* Lab 12. Each rule calls one function in a random scene, and compares all that it can change. */
#include "labs/rules/tlb_scene.h"

#define SCENES 120

static enum tlb_policy any_policy(void)
{
    return below(2) ? TLB_LRU : TLB_FIFO;
}

static uint32_t address_in(const struct page *page, const char *function)
{
    uint32_t address = page->address + below(2) * below(PAGE_SIZE);
    trying("%s(process %u, 0x%08x), with tlb-policy=%s.", function, page->space->number, address,
           modelled_tlb.policy == TLB_LRU ? "lru" : "fifo");
    return address;
}

static bool has_table(const struct page *page)
{
    return page->space->directory && page->space->directory[page->address / TABLE_SPAN];
}

/* A page of the running process that would trap for the TLB alone. */
static struct page *forbidden_page(void)
{
    struct page *page = &pages[below(PAGES_EACH)];
    if (!(*page->pte & PTE_PRESENT))
        return NULL;
    *page->pte &= ~PTE_USER;
    return page;
}

static void try_allow(void)
{
    shuffle_scene(any_policy(), NULL);
    const struct page *page = forbidden_page();
    if (!page)
        return;
    uint32_t address = address_in(page, "tlb_allow_access");
    begin_call()->ptes[page - pages] |= PTE_USER;
    tlb_allow_access(page->space, address);
    end_call(true);
}

static void try_forbid(void)
{
    shuffle_scene(any_policy(), NULL);
    const struct page *page = &pages[below(PAGES)];
    if (pte_frame(*page->pte) && below(4))
        *page->pte |= PTE_USER;
    uint32_t address = address_in(page, "tlb_forbid_access");
    if (!has_table(page))
        tell("Note that %s.\n", page->stale);
    begin_call()->ptes[page - pages] &= has_table(page) ? ~(pte_t)PTE_USER : ~(pte_t)0;
    tlb_forbid_access(page->space, address);
    end_call(true);
}

static const struct tlb_entry *entry_of(const struct page *page)
{
    for (uint32_t place = 0; place < modelled_tlb.size; place++) {
        const struct tlb_entry *entry = tlb_entry_at(&modelled_tlb, place);
        if (entry && entry->page.number == name_of(page).number &&
            entry->page.process == page->space->number)
            return entry;
    }
    return NULL;
}

static void try_find(void)
{
    shuffle_scene(any_policy(), NULL);
    const struct page *page = &pages[below(PAGES)];
    const struct tlb_entry *wanted = entry_of(page);
    uint32_t address = address_in(page, "tlb_find_entry");
    begin_call();
    const struct tlb_entry *got = tlb_find_entry(page->space, address);
    expect(got || !wanted, "It returned NULL, though that page has an entry.");
    expect(got == wanted, "It returned an entry for page 0x%x of process %u. %s",
           (uint32_t)got->page.number, got->page.process,
           wanted ? "That is not the page's entry." : "The page has no valid entry.");
    end_call(true);
}

static void try_pte_of_entry(void)
{
    shuffle_scene(any_policy(), NULL);
    trying("pte_of_entry(), for each entry.");
    begin_call();
    for (const struct page *page = pages; page < pages + PAGES; page++) {
        const struct tlb_entry *entry = entry_of(page);
        if (!entry)
            continue;
        const pte_t *got = pte_of_entry(entry);
        expect(got == (page->stale ? NULL : page->pte), "For page 0x%x of process %u, %s.",
               page->address / PAGE_SIZE, page->space->number,
               page->stale ? "it did not return NULL, though the entry is stale"
               : got       ? "it returned a pointer to something else than the page's PTE"
                           : "it returned NULL, though the page is resident in that frame");
    }
    end_call(true);
}

static void try_drop(void)
{
    shuffle_scene(any_policy(), NULL);
    uint32_t set = below(modelled_tlb.sets);
    trying("tlb_drop_stale_entries(%u).", set);
    take_out_stale(&begin_call()->sets[set]);
    tlb_drop_stale_entries(set);
    end_call(true);
}

static void try_refill(void)
{
    shuffle_scene(any_policy(), NULL);
    struct page *page = forbidden_page();
    if (!page)
        return;
    uint32_t address = address_in(page, "tlb_refill");
    bool is_hit = entry_of(page) && !page->stale;
    if (entry_of(page) && page->stale)
        tell("The page has moved to another frame, so its entry is stale.\n");

    struct state *state = begin_call();
    struct set *set = set_for(state, page);
    take_out_stale(set);
    if (!is_hit && set->count == modelled_tlb.ways) {
        state->ptes[set->pages[0] - pages] &= ~PTE_USER;
        take_out(set, set->pages[0]);
    }
    if (!is_hit || modelled_tlb.policy == TLB_LRU) {
        take_out(set, page);
        set->pages[set->count++] = page;
    }
    state->misses += !is_hit;
    state->ptes[page - pages] |= PTE_USER;
    page->stale = NULL;
    tlb_refill(page->space, address);
    end_call(false);
}

static void try_switch(void)
{
    bool flushes = below(2);
    const struct space *last = pages[(1 + below(2)) * PAGES_EACH].space;
    shuffle_scene(any_policy(), flushes ? last : NULL);
    tlb_model_switch_to(last->number);
    options.tlb_flush = flushes;
    trying("tlb_switch_process(process %u) after process %u, with tlb-flush=%s.",
           pages->space->number, last->number, flushes ? "on" : "off");
    struct state *state = begin_call();
    for (uint32_t i = 0; flushes && i < PAGES; i++) {
        take_out(set_for(state, &pages[i]), &pages[i]);
        state->ptes[i] &= ~PTE_USER;
    }
    tlb_switch_process(pages->space);
    end_call(flushes);
    options.tlb_flush = true;
    expect(!tlb_model_switch_to(pages->space->number),
           "It did not tell the model which process is running.");
}

static void try_collect(void)
{
    shuffle_scene(TLB_LRU, NULL);
    uint32_t number = below(modelled_tlb.sets);
    trying("tlb_collect_hits(%u). The R bit is 0x%03x.", number, PTE_ACCESSED);
    struct state *state = begin_call();
    struct set *set = &state->sets[number], old = *set;
    for (uint32_t i = 0; i < old.count; i++) {
        const struct page *page = old.pages[i];
        if (page->stale || !(*page->pte & PTE_ACCESSED))
            continue;
        state->ptes[page - pages] &= ~PTE_ACCESSED;
        state->referenced[page - pages] = true;
        take_out(set, page);
        set->pages[set->count++] = page;
    }
    tlb_collect_hits(number);
    end_call(false);
}

static void repeat(void (*try_one)(void))
{
    for (uint32_t scene = 0; scene < SCENES; scene++)
        try_one();
}

RULES(access)
{
    make_pages(false);
    repeat(try_allow);
    repeat(try_forbid);
}

RULES(look_up)
{
    make_pages(false);
    repeat(try_find);
}

RULES(stale)
{
    make_pages(false);
    repeat(try_pte_of_entry);
    repeat(try_drop);
}

RULES(refill)
{
    make_pages(false);
    repeat(try_refill);
    repeat(try_refill);
}

RULES(switching)
{
    make_pages(false);
    repeat(try_switch);
}

RULES(hits)
{
    make_pages(false);
    repeat(try_collect);
}

RULES(large_numbers)
{
    make_pages(true);
    repeat(try_find);
    repeat(try_refill);
    repeat(try_collect);
}
