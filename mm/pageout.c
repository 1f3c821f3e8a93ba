/* The daemon's way of evicting; evict.h compares it with the handler's. The daemon sleeps until the
 * spare frames fall below a low watermark, and then evicts until they reach a high one. */
#include "mm/pageout.h"
#include "mm/evict.h"
#include "mm/pageout/standby.h"
#include "mm/reverse_map.h"
#include "mm/swap/queue.h"

#define BATCH_PAGES 128

static uint32_t low_watermark, high_watermark;
static struct thread_queue resting;

void evict_in_background(struct frame *frame)
{
    unmap_frame(frame);
    if (is_modified(frame))
        swap_queue_write(frame);
    put_on_standby(frame); /* take_spare_frame() vacates it, when a fault needs the frame */
}

void transfer_ended(struct frame *frame)
{
    if (frame->state != FRAME_STANDBY)
        return; /* the thread that sleeps in swap_wait() will deal with it */
    if (frame->sharers && is_modified(frame)) /* the write failed, so the page must stay */
        reclaim_standby_frame(frame, first_sharer(frame));
    else
        keep_or_free(frame); /* frees it only if no process can use the page again */
}

static uint32_t spare_soon(void)
{
    return spare_frame_count() + frames_being_written();
}

/* Sorted by address, neighbouring pages get neighbouring slots, and can be read back together. */
static void insert_sorted(struct frame **batch, uint32_t count, struct frame *victim)
{
    for (; count > 0 && batch[count - 1]->page > victim->page; count--)
        batch[count] = batch[count - 1];
    batch[count] = victim;
}

static uint32_t page_out_batch(uint32_t wanted)
{
    static struct frame *batch[BATCH_PAGES];
    const char *before = forbid_sleep("a batch of evictions");
    uint32_t count = 0;
    for (; count < MIN(MIN(wanted, BATCH_PAGES), slots.free); count++) {
        struct frame *victim = choose_victim(NULL);
        if (!victim)
            break;
        end_residence(victim, REMOVED_AS_VICTIM);
        insert_sorted(batch, count, victim);
    }
    for (uint32_t i = 0; i < count; i++)
        evict_in_background(batch[i]);
    swap_start();
    sleep_forbidden = before;
    return count;
}

void page_out(uint32_t wanted)
{
    drop_stale_prefetched_pages();
    while (spare_soon() < wanted && page_out_batch(wanted - spare_soon()) > 0)
        continue;
}

static MAY_SLEEP void run_daemon(void)
{
    for (;;) {
        page_out(high_watermark);
        thread_sleep(&resting); /* sleeps until daemon_wake_if_short() */
    }
}

void daemon_start(void)
{
    static struct thread thread = {.body = run_daemon, .urgent = true};
    static _Alignas(16) uint8_t stack[THREAD_STACK_SIZE];
    if (!options.daemon)
        return;
    high_watermark = MIN(MAX(frame_count / 16, 1), 256);
    low_watermark = (high_watermark + 1) / 2;
    thread_start(&thread, stack + sizeof stack);
}

void daemon_wake_if_short(void)
{
    if (spare_soon() < low_watermark)
        thread_wake_all(&resting);
}
