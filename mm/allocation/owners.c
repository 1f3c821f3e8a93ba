/* What a policy may ask about pages and processes. mm/policy/policy.h declares these. */
#include "mm/evict.h"
#include "mm/file/file.h"

page_t frame_page(frame_t frame)
{
    return frame_asked_about(frame)->page;
}

uint64_t frame_load_order(frame_t frame)
{
    return frame_asked_about(frame)->load_order;
}

unsigned frame_owner(frame_t frame)
{
    return process_behind(frame_asked_about(frame)->owner)->number;
}

unsigned running_process(void)
{
    return current_space->number;
}

vtime_t process_time(unsigned process)
{
    return spaces[process].time;
}
