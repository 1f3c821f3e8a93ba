/* The spies here bring the mishaps about. */
#include "labs/rules/file_stage.h"
#include "mm/evict.h"
#include "mm/file/pager.h"
#include "mm/kernel_memory.h"
#include "mm/space/operations.h"
#include "mm/swap/queue.h"

struct file *file, *other_file;
enum mishap mishap;

static uint32_t contents[FILE_PAGES][PAGE_SIZE / 4];

SPY(void *, kernel_page_allocate, void)
{
    return mishap == NO_KERNEL_PAGE ? NULL : real_kernel_page_allocate();
}

SPY(struct frame *, find_frame, const struct fault *fault)
{
    if (mishap == PAGE_EVICTED || mishap == PAGE_EVICTED_AND_NO_FRAME) {
        mishap = mishap == PAGE_EVICTED ? NOTHING : NO_FRAME_AT_ALL;
        evict(pte_frame(*fault->pte));
    }
    return mishap == NO_FRAME_AT_ALL ? NULL : real_find_frame(fault);
}

SPY(enum fault_result, bring_in, struct fault *fault)
{
    return mishap == READ_FAILS && is_file_space(fault->space) ? FAULT_DISK_ERROR
                                                               : real_bring_in(fault);
}

SPY(bool, swap_is_writable, void)
{
    return mishap != DISK_GIVEN_UP && real_swap_is_writable();
}

SPY(bool, swap_can_take, const struct frame *frame)
{
    return mishap != DISK_GIVEN_UP && real_swap_can_take(frame);
}

uint32_t colour(uint32_t page)
{
    return (page + 1) << 16;
}

void new_files(void)
{
    mishap = NOTHING;
    swap_wait_for_all();
    new_scene();
    if (file) {
        file_close(file);
        file_close(other_file);
    }
    for (uint32_t page = 0; page < FILE_PAGES; page++)
        for (uint32_t i = 0; i < PAGE_SIZE / 4; i++)
            contents[page][i] = colour(page) + i;
    file = file_create((uint8_t *)contents, (FILE_PAGES - 1) * PAGE_SIZE + 1);
    other_file = file_create(NULL, FILE_PAGES * PAGE_SIZE);
}

void map(struct space *space, uint32_t address, uint32_t first_page, uint32_t pages, bool shared)
{
    memory_map(space,
               (struct region){address, address + pages * PAGE_SIZE, true, true, .shared = shared,
                               .mapped_file = file, .first_page = first_page});
    find_or_make_pte(space->directory, address);
}

struct frame *frame_of(uint32_t page)
{
    return pte_frame(pte_at(&file->space, page * PAGE_SIZE));
}
