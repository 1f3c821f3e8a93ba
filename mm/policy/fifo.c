/* FIFO: each page joins a queue when it is loaded, and the page at the head is evicted. */
#include "common/queue.h"

static struct queue arrivals;

static void init(void)
{
    queue_init(&arrivals, frame_count);
}

static void on_load(frame_t frame)
{
    queue_append(&arrivals, frame);
}

static void on_remove(frame_t frame, enum removal why)
{
    (void)why;
    queue_remove(&arrivals, frame);
}

static frame_t choose_victim(void)
{
    frame_t victim = queue_first_evictable(&arrivals);
    explain("frame %u was loaded earliest", victim);
    return victim;
}

static void describe(frame_t frame, char *text, size_t size)
{
    queue_describe(&arrivals, frame, text, size);
}

static frame_t head(void)
{
    return queue_head(&arrivals);
}

static void check(void)
{
    queue_check_frames(&arrivals);
}

POLICY(fifo, .summary = "The page loaded earliest goes", .hardware = "none", .cost = "O(1) a fault",
       .init = init, .on_load = on_load, .on_remove = on_remove, .choose_victim = choose_victim,
       .describe = describe, .hand = head, .check = check, .per_share = {PER_SHARE(arrivals)});
