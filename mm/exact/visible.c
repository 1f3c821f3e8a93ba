/* Which pages are visible depends on the programs alone, never on the policy or on which pages are
 * resident. So the string of references does not depend on the policy either. docs/exact.md has the
 * rules. */
#include "mm/exact/visible.h"
#include "mm/exact/future.h"
#include "mm/exact/names.h"
#include "mm/exact/quick.h"
#include "mm/exact/recorder.h"
#include "mm/exact/sample.h"
#include "mm/file/file.h"
#include "mm/observe/result.h"
#include "mm/pinning/pins.h"
#include "mm/reverse_map.h"
#include "mm/time/virtual_time.h"

#define MOST_VISIBLE    8
#define TURN_REFERENCES 1000

struct visible_page {
    uint32_t page;
    page_t name;
    bool write;
};

/* Only one process has visible pages, so none keeps frames pinned while another runs. */
static struct {
    struct space *space;
    vtime_t turn_ends;
    struct instruction instruction;
    unsigned count;
    struct visible_page pages[MOST_VISIBLE];
    uint32_t just_loaded; /* a page, or 0 */
} visible = {spaces, TURN_REFERENCES};

/* The trap that is being served. Nobody else runs until it is over. */
static struct {
    page_t name; /* 0 if the trap does not count as a reference */
    page_t copied_name;
    const struct frame *copied_frame;
} serving;

static void count_reference(page_t name, bool write)
{
    reference_begin(visible.space);
    if (options.record)
        record_reference(name, write);
    if (options.quick && counts.refs > options.quick)
        sample_add(name);
    if (options.future)
        future_follow(name, write);
}

static struct visible_page *find_visible(uint32_t page)
{
    for (unsigned i = 0; i < visible.count; i++)
        if (visible.pages[i].page == page)
            return &visible.pages[i];
    return NULL;
}

static void hide_all_but(uint32_t kept_page)
{
    unsigned kept = 0;
    for (unsigned i = 0; i < visible.count; i++) {
        if (visible.pages[i].page == kept_page)
            visible.pages[kept++] = visible.pages[i];
        else
            hide_page(visible.space, visible.pages[i].page);
    }
    visible.count = kept;
}

/* The last reference's access has been made by now, so its R and M bits are in the PTE. */
static void settle(void)
{
    if (visible.just_loaded)
        apply_loadref(visible.space, visible.just_loaded);
    visible.just_loaded = 0;
    time_catch_up(visible.space);
}

void exact_hide_pages(struct space *space)
{
    quick_hide_pages();
    if (!is_exact_run() || space != visible.space)
        return;
    settle();
    hide_all_but(0);
}

void exact_forget(const struct space *space, uint32_t start, uint32_t end)
{
    exact_hide_pages(visible.space);
    names_forget(space, start, end, record_gone);
}

void exact_begin_turn(void)
{
    visible.turn_ends = counts.refs + TURN_REFERENCES;
}

/* Processes are switched here, before a trap is served. At this point the last access that was
 * counted has certainly been made. */
static MAY_SLEEP void take_turn(const struct fault *fault)
{
    struct space *space = fault->space;
    if (space == visible.space && counts.refs >= visible.turn_ends && from_user(fault->trap)) {
        exact_begin_turn();
        thread_yield();
    }
    if (space != visible.space) {
        exact_hide_pages(visible.space);
        unpin_frames(visible.space);
        visible.space = space;
        exact_begin_turn();
    }
}

/* Sets serving.name. A write that needs a copy always counts as three references, whatever is
 * resident. The old page is read, the new page is written, and the old page is read again, because
 * the copy needs both pages at once. */
static bool name_the_page(struct fault *fault)
{
    const struct space *home = fault->space;
    uint32_t address = fault->page;
    const struct file *file = fault->region->mapped_file;
    bool is_files = file && !name_at(home, address);
    if (is_files) {
        if (is_past_end(file, file_page_at(fault->region, address)) && address != TRANSFER_ADDRESS)
            return true; /* there is no such page */
        home = &file->space;
        address = file_page_at(fault->region, address) * PAGE_SIZE;
    }
    serving.name = name_at(home, address);
    if (!serving.name && !(serving.name = name_afresh(home, address)))
        return false;

    if (!fault->write || (is_files ? fault->region->shared : !name_is_shared(serving.name)))
        return true;
    if (!find_visible(fault->page)) {
        fault->write = false; /* the instruction will trap again */
        return true;
    }
    serving.copied_name = serving.name;
    serving.copied_frame = pte_frame(*fault->pte);
    serving.name = name_afresh(fault->space, fault->page);
    return serving.name != 0;
}

MAY_SLEEP bool exact_begin(struct fault *fault)
{
    take_turn(fault);
    pins_begin(fault->space, fault->trap);
    serving.name = serving.copied_name = 0;

    const struct visible_page *seen = find_visible(fault->page);
    if (!seen ||
        (fault->write && !seen->write)) { /* else it has lost its frame since it was seen */
        if (!is_same_instruction(&visible.instruction, fault->trap) ||
            visible.count == MOST_VISIBLE)
            hide_all_but(page_down(fault->trap->eip));
        for (unsigned i = 0; i < visible.count; i++) {
            struct frame *frame =
                pte_frame(*find_pte(fault->space->directory, visible.pages[i].page));
            if (frame)
                pin_frame(frame, fault->space);
        }
        settle();
        if (!name_the_page(fault))
            return false;
    }
    if (serving.name)
        count_reference(serving.name, fault->write);
    fault->keep_read_only = !fault->write;
    return true;
}

/* When a clean page without a slot is evicted, the PTEs of its sharers become empty, and only its
 * name shows that it was shared. When one sharer loads it again, the others get the frame too.
 * Otherwise the number of distinct pages would depend on the policy. */
static void rejoin_sharers(const struct fault *fault)
{
    page_t name = name_at(fault->space, fault->page);
    if (!name_is_shared(name))
        return;
    for_each_space (other)
        if (name_at(other, fault->page) == name &&
            pte_is_empty(*find_pte(other->directory, fault->page)))
            frame_attach(pte_frame(*fault->pte), other);
}

void exact_end(const struct fault *fault)
{
    if (fault->loaded)
        rejoin_sharers(fault);
    if (!serving.name)
        return;
    reference_end(fault->space, fault->page, fault->write);
    visible.just_loaded = fault->loaded ? fault->page : 0;
    if (serving.copied_name) {
        const struct frame *old = serving.copied_frame;
        count_reference(serving.copied_name, false);
        if (old && old->state == FRAME_IN_USE)
            reference_end_in(old, old->page, false);
    }

    /* The instruction restarts, so it uses the other visible pages again. Its code page comes
     * last. */
    for (unsigned i = visible.count; i-- > 0;) {
        const struct visible_page *other = &visible.pages[i];
        if (other->page != fault->page) {
            count_reference(other->name, other->write);
            reference_end(fault->space, other->page, other->write);
        }
    }
    struct visible_page *seen = find_visible(fault->page);
    *(seen ? seen : &visible.pages[visible.count++]) =
        (struct visible_page){fault->page, serving.name, fault->write};
}
