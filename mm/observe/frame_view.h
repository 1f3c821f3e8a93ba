/* What a watcher is shown of one frame. */
#pragma once

#include "mm/policy/policy.h"

struct frame_view {
    uint64_t page;
    frame_t frame;
    uint32_t pid; /* of its owner */
    bool in_use, referenced, modified;
    char state[33]; /* from the policy's describe() */
};

struct frame_view view_frame(frame_t frame);
