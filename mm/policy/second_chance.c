/* Second chance: like FIFO, but if the page at the head has been used, it moves to the tail. */
#include "common/queue.h"

static struct queue line;

static void init(void)
{
    queue_init(&line, frame_count);
}

static void on_load(frame_t frame)
{
    queue_append(&line, frame);
}

static void on_remove(frame_t frame, enum removal why)
{
    (void)why;
    queue_remove(&line, frame);
}

/* The search ends within two passes over the queue, because the first pass clears every R bit. */
static frame_t choose_victim(void)
{
    for (uint32_t spared = 0;;) {
        frame_t frame = queue_head(&line);
        if (frame_evictable(frame)) {
            if (!frame_referenced(frame)) {
                explain("frame %u is at the head with R=0 (second chances given: %u)", frame,
                        spared);
                return frame;
            }
            frame_clear_referenced(frame);
            spared++;
        }
        queue_move_to_tail(&line, frame);
    }
}

static void describe(frame_t frame, char *text, size_t size)
{
    queue_describe(&line, frame, text, size);
}

static frame_t head(void)
{
    return queue_head(&line);
}

static void check(void)
{
    queue_check_frames(&line);
}

POLICY(second_chance, .summary = "FIFO that sends a referenced page to the back of the queue",
       .hardware = "R bit", .cost = "O(1) a fault, amortised", .init = init, .on_load = on_load,
       .on_remove = on_remove, .choose_victim = choose_victim, .describe = describe, .hand = head,
       .check = check, .per_share = {PER_SHARE(line)});
