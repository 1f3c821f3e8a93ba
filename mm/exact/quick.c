/* Exact samples and quick stretches take turns. Each sample decides how many pages stay accessible
 * during the next stretch. */
#include "mm/exact/quick.h"
#include "lib/fields.h"
#include "mm/exact/names.h"
#include "mm/exact/recorder.h"
#include "mm/exact/sample.h"
#include "mm/exact/visible.h"
#include "mm/file/file.h"
#include "mm/observe/result.h"
#include "mm/pinning/pins.h"
#include "mm/reverse_map.h"
#include "mm/time/virtual_time.h"

#define STRETCH_TRAPS       4096
#define MOST_CLOCK_READINGS 32

struct recent_page {
    uint32_t page;
    page_t name;
    pte_t *pte;
    struct frame *frame;
    bool is_code;
};

/* The accessible pages, from the least to the most recently used. */
static struct {
    struct space *space;
    unsigned count, limit;
    struct recent_page pages[MOST_ACCESSIBLE];
    uint32_t code_page; /* at the last trap */
} recent;

static uint64_t quick_traps, timed_traps;
static uint32_t traps_left, clock_readings;

/* Moves the PTE's R and M bits into the frame, so that the next use of the page shows afresh. */
static void take_bits(const struct recent_page *used)
{
    used->frame->modified |= (*used->pte & PTE_DIRTY) != 0;
    used->frame->referenced = true;
    *used->pte &= ~(PTE_ACCESSED | PTE_DIRTY);
}

/* The order of the last uses is a guess. The page that trapped last is known to have been used
 * first, and the code's page was used until the end. The others keep their old order. */
enum rank {
    UNUSED,
    USED_FIRST,
    USED_BETWEEN,
    USED_LAST,
};

static enum rank rank_of(unsigned index)
{
    if (!(*recent.pages[index].pte & PTE_ACCESSED))
        return UNUSED;
    if (recent.pages[index].page == recent.code_page)
        return USED_LAST;
    return index == recent.count - 1 ? USED_FIRST : USED_BETWEEN;
}

/* An insertion sort by rank. Returns the number of unused pages, which come first. */
static unsigned sort_by_last_use(void)
{
    enum rank ranks[MOST_ACCESSIBLE];
    unsigned unused = 0;
    for (unsigned i = 0; i < recent.count; i++) {
        struct recent_page moved = recent.pages[i];
        enum rank rank = rank_of(i);
        unsigned place = i;
        for (; place > 0 && ranks[place - 1] > rank; place--) {
            recent.pages[place] = recent.pages[place - 1];
            ranks[place] = ranks[place - 1];
        }
        recent.pages[place] = moved;
        ranks[place] = rank;
        unused += rank == UNUSED;
    }
    return unused;
}

/* A loop uses its pages in turn, so each is recorded twice. If FIFO evicts one of them to load
 * another, the evicted page then faults at once, as it does in an exact recording.
 *
 * Flushes take much of a trap's time. The page that is certain to be used next needs none. */
static void record_used_pages(uint32_t used_next)
{
    struct page_use uses[MOST_ACCESSIBLE];
    unsigned count = 0;
    for (unsigned i = sort_by_last_use(); i < recent.count; i++) {
        const struct recent_page *used = &recent.pages[i];
        bool written = *used->pte & PTE_DIRTY;
        uses[count++] = (struct page_use){used->name, written};
        if (used->page != used_next || written) {
            take_bits(used);
            flush_tlb_entry(recent.space, used->page);
        }
    }
    record_rounds(uses, count, 2);
}

/* A page without its R bit has not been used since it was flushed, so it is not in the TLB. */
static void hide_all_but_newest(unsigned kept)
{
    if (recent.count <= kept)
        return;
    unsigned hidden = recent.count - kept;
    for (unsigned i = 0; i < hidden; i++) {
        pte_t *pte = recent.pages[i].pte;
        *pte = (*pte & ~PTE_PRESENT) | PTE_HIDDEN;
        if (*pte & PTE_ACCESSED)
            flush_tlb_entry(recent.space, recent.pages[i].page);
    }
    for (unsigned i = 0; i < kept; i++)
        recent.pages[i] = recent.pages[hidden + i];
    recent.count = kept;
}

void quick_hide_pages(void)
{
    if (recent.count == 0)
        return;
    record_used_pages(0);
    hide_all_but_newest(0);
    exact_begin_turn(); /* nobody knows how much of the old one is left */
}

/* Fills in *found, if the page needs nothing but to be made present. A page that needs a frame, a
 * name, a copy or a place on the disk is left to the handler, and so is a bad access. */
static bool is_only_hidden(const struct fault *fault, struct recent_page *found, bool *writable)
{
    const struct region *region = region_at(fault->space, fault->address);
    pte_t *pte = region ? find_pte(fault->space->directory, fault->address) : NULL;
    if (!pte || !(*pte & PTE_HIDDEN) || !region->readable)
        return false;
    struct frame *frame = pte_frame(*pte);
    uint32_t page = page_down(fault->address);
    page_t name = name_at(fault->space, page);
    if (frame->file) {
        name = name_at(frame->file, frame->address);
        *writable = region->shared && (frame->slot || region->mapped_file->is_memory);
    } else {
        *writable = !name_is_shared(name) && !frame_is_shared(frame);
    }
    *writable &= region->writable;
    *found = (struct recent_page){page, name, pte, frame};
    return name && frame->state == FRAME_IN_USE && (*writable || !fault->write);
}

/* Reads it through the frame, so that the page's R bit stays as it is. Returns 0 if it cannot. */
static uint32_t top_of_stack(uint32_t esp)
{
    for (unsigned i = 0; i < recent.count && esp % sizeof(uint32_t) == 0; i++)
        if (recent.pages[i].page == page_down(esp))
            return *(uint32_t *)((char *)frame_contents(recent.pages[i].frame) + esp % PAGE_SIZE);
    return 0;
}

/* Guesses where the program was running before it jumped to a hidden page. After a call, the return
 * address tells us. Otherwise we expect that it has moved on since the last trap, if it has used
 * another page of code. */
static uint32_t page_jumped_from(const struct trap_frame *trap)
{
    uint32_t caller = page_down(top_of_stack(trap->esp)), guess = recent.code_page;
    for (unsigned i = 0; i < recent.count; i++) {
        const struct recent_page *each = &recent.pages[i];
        if (each->is_code && each->page == caller)
            return caller;
        if (each->is_code && each->page != recent.code_page && (*each->pte & PTE_ACCESSED))
            guess = each->page;
    }
    return guess;
}

static bool serve(const struct fault *fault, bool is_retry)
{
    struct recent_page wanted;
    bool writable;
    if (!is_only_hidden(fault, &wanted, &writable))
        return false;
    if (recent.count == 0 || recent.space != fault->space) {
        exact_hide_pages(fault->space);
        recent.space = fault->space;
    }

    uint32_t code_page = page_down(fault->trap->eip);
    wanted.is_code = code_page == wanted.page;
    recent.code_page = wanted.is_code ? page_jumped_from(fault->trap) : code_page;
    record_used_pages(code_page);
    recent.code_page = code_page;

    /* One instruction may need more pages than the limit, and must get them all. */
    hide_all_but_newest((is_retry ? MOST_ACCESSIBLE : recent.limit) - 1);
    take_bits(&wanted);
    *wanted.pte &= ~(PTE_HIDDEN | PTE_WRITABLE);
    *wanted.pte |= PTE_PRESENT | PTE_USER | (writable ? PTE_WRITABLE : 0);
    recent.pages[recent.count++] = wanted;
    reference_begin(fault->space);
    record_reference(wanted.name, fault->write);
    return true;
}

bool quick_serve_trap(const struct fault *fault, bool time_matters)
{
    static struct instruction instruction;
    static bool handler_has_begun; /* on this instruction, which it must then finish too */
    if (counts.refs < options.quick || !sample_is_complete())
        return false;
    if (traps_left == 0) {
        recent.limit = sample_pages_needed();
        traps_left = STRETCH_TRAPS;
    }

    bool is_retry = is_same_instruction(&instruction, fault->trap);
    timed_traps += time_matters;
    handler_has_begun = (is_retry && handler_has_begun) || time_matters ||
                        !from_user(fault->trap) || !serve(fault, is_retry);
    if (handler_has_begun) {
        quick_hide_pages();
        return false;
    }
    quick_traps++;
    if (--traps_left == 0) {
        quick_hide_pages();
        sample_begin();
    }
    return true;
}

/* The clock runs slowly when references are skipped. That does not matter to a program that times
 * itself, but one that works until a deadline would do far more work than in an exact run. */
void quick_note_clock_reading(void)
{
    if (quick_traps && ++clock_readings > MOST_CLOCK_READINGS)
        bad_input("the program reads the clock too often for a quick recording");
}

void quick_result_fields(void)
{
    field_number("quick_traps", quick_traps);
    field_number("timed_traps", timed_traps);
    field_number("watches_clock", clock_readings > MOST_CLOCK_READINGS);
}
