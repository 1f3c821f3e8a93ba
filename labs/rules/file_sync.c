/* Lab 9: mm/file/sync.c. */
#include "labs/rules/file_stage.h"
#include "mm/evict.h"
#include "mm/file/sync.h"
#include "mm/reverse_map.h"
#include "mm/swap/queue.h"

static void write_pages(uint32_t first, uint32_t end)
{
    new_files();
    map(FIRST, HERE, 0, FILE_PAGES, true);
    for (uint32_t page = first; page < end; page++)
        use_page(FIRST, HERE + page * PAGE_SIZE, true);
}

static void expect_sync(uint32_t first, uint32_t end, bool result, unsigned writes)
{
    uint64_t written = swap_counts.pages_out;
    expect(file_sync(file, first, end) == result, "It did not return %s.",
           result ? "true" : "false");
    expect(!swap_is_busy(), "It returned while a page was still on its way to the disk.");
    expect(swap_counts.pages_out - written == writes, "It wrote %u page(s), and not %u.",
           (unsigned)(swap_counts.pages_out - written), writes);
}

static void look_at_queue(void)
{
    expect(frame_of(1)->transfer && frame_of(3)->transfer,
           "It sleeps for one write before it has queued the others.");
}

RULES(syncing)
{
    write_pages(0, 5);
    trying("file_sync(file, 1, 4), when pages 0 to 4 are modified.");
    meanwhile = look_at_queue;
    expect_sync(1, 4, true, 3);
    for (uint32_t page = 0; page < 5; page++)
        expect(frame_of(page) && frame_of(page)->state == FRAME_IN_USE &&
                   is_modified(frame_of(page)) == (page == 0 || page == 4),
               "Page %u should be resident, and %s.", page, page % 4 ? "clean" : "modified");
    trying("file_sync(file, 0, UINT32_MAX) after that, with page 0 evicted and page 5 only read.");
    evict(frame_of(0));
    use_page(FIRST, HERE + 5 * PAGE_SIZE, false);
    expect_sync(0, UINT32_MAX, true, 1);

    write_pages(0, 1);
    trying("file_sync(file, 1 << 20, 2 << 20), which is past any file's end.");
    expect_sync(1 << 20, 2 << 20, true, 0);
    trying("file_sync(file, 0, 1 << 20), for a page that was written to again after its write had "
           "been queued.");
    swap_queue_write(frame_of(0));
    use_page(FIRST, HERE, true);
    expect_sync(0, 1 << 20, true, 2);
    trying("file_sync(), for a clean page whose write has only been queued.");
    use_page(FIRST, HERE, true);
    swap_queue_write(frame_of(0));
    expect_sync(0, 1, true, 1);

    new_files();
    file->size = MAX_FILE_SIZE;
    map(FIRST, HERE, 8999, 3, true);
    for (uint32_t page = 0; page < 3; page++)
        use_page(FIRST, HERE + page * PAGE_SIZE, true);
    trying("file_sync(file, 9000, 9001), when pages 8999 to 9001 are modified.");
    expect_sync(9000, 9001, true, 1);
    expect(!is_modified(frame_of(9000)), "It wrote another page.");

    write_pages(0, 1);
    file->is_memory = true;
    trying("file_sync(), for shared memory.");
    expect_sync(0, 1, true, 0);
}

static void do_nothing(void)
{
}

static void finish_eviction(void)
{
    expect(!frame_of(0)->transfer, "It queued a frame that another thread is busy with.");
    make_resident(frame_of(0), &file->space);
}

static void write_again(void)
{
    use_page(FIRST, HERE, true);
}

RULES(sync_mishaps)
{
    write_pages(0, 2);
    trying("file_sync(), when the first of two writes fails.");
    fail_next_write();
    expect_sync(0, 2, false, 2);
    expect(is_modified(frame_of(0)), "That page no longer counts as modified.");

    write_pages(0, 1);
    mishap = DISK_GIVEN_UP;
    trying("file_sync(), when swap_can_take() is false.");
    expect_sync(0, 1, false, 0);
    expect(is_modified(frame_of(0)), "The page no longer counts as modified.");
    trying("file_sync(), when swap_can_take() is false, but the pages are clean.");
    use_page(FIRST, HERE + PAGE_SIZE, false);
    expect_sync(1, 2, true, 0);

    write_pages(0, 1);
    trying("file_sync(), when the page is written to again while it is on its way to the disk.");
    meanwhile = write_again;
    expect(file_sync(file, 0, 1), "It returned false, though the disk write succeeded.");

    write_pages(0, 1);
    trying("file_sync(), when a sleep ends although nothing has changed.");
    meanwhile = do_nothing;
    expect_sync(0, 1, true, 1);

    write_pages(0, 1);
    trying("file_sync(), for a busy frame that another thread then makes resident again.");
    end_residence(frame_of(0), REMOVED_AS_VICTIM);
    meanwhile = finish_eviction;
    file_sync(file, 0, 1);
    expect(!meanwhile && !is_modified(frame_of(0)), "It did not wait for the frame and write it.");
}
