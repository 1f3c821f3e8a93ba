/* One line for each file, on CHANNEL_EVENTS:
 *
 *   {"event":"file","name":HEX,"size":N,"module":HEX,"from_module":N,"whole":true,"runs":[...]}
 *
 * A run is [page, slot, count]. A page that is in no run has its original contents. Those are the
 * first from_module bytes of the boot module, and then zeroes. Names are in hex, because they can
 * have any bytes. */
#include "kernel/files/listing.h"
#include "lib/string.h"
#include "mm/file/sync.h"
#include "mm/observe/result.h"
#include "mm/space/directories.h"
#include "mm/swap/queue.h"

#define say(...) print_to(CHANNEL_EVENTS, __VA_ARGS__)

static void say_name(const char *key, const char *name)
{
    say(",\"%s\":\"", key);
    for (; name && *name; name++)
        say("%02x", (uint8_t)*name);
    say("\"");
}

static void say_runs(const struct file *file)
{
    uint32_t first_page = 0, count = 0;
    slot_t first_slot = NO_SLOT;
    for_each_pte (entry, offset, &file->space, 0, page_up(file->size)) {
        slot_t slot = pte_frame(*entry) ? pte_frame(*entry)->slot : *entry >> PAGE_SHIFT;
        if (!slot)
            continue;
        if (count && offset / PAGE_SIZE == first_page + count && slot == first_slot + count) {
            count++;
            continue;
        }
        if (count)
            say("[%u,%u,%u],", first_page, first_slot, count);
        first_page = offset / PAGE_SIZE;
        first_slot = slot;
        count = 1;
    }
    if (count)
        say("[%u,%u,%u]", first_page, first_slot, count);
}

void list_written_files(void)
{
    if (!options.host)
        return;
    const struct counts counts_before = counts;
    const struct swap_counts swap_before = swap_counts;
    listeners = NULL;

    for_each_file (file) {
        if (!file->changed && strcmp(file->name, file->module) == 0)
            continue;
        bool whole = file_sync(file, 0, UINT32_MAX);
        say("{\"event\":\"file\"");
        say_name("name", file->name);
        say(",\"size\":%u", file->size);
        say_name("module", file->module);
        say(",\"from_module\":%u,\"whole\":%s,\"runs\":[", file->at_first.file_size,
            whole ? "true" : "false");
        say_runs(file);
        say("]}\n");
    }
    counts = counts_before;
    swap_counts = swap_before;
}
