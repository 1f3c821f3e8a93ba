/* Looks at a frame through the accessors that the policies use. Looking changes nothing. */
#include "mm/observe/frame_view.h"
#include "mm/observe/events.h"
#include "mm/policy/common/registry.h"

struct frame_view view_frame(frame_t frame)
{
    struct frame_view view = {.frame = frame, .in_use = frame_in_use(frame)};
    if (view.in_use) {
        view.page = page_in_frame(frame);
        view.pid = process_id(frame_owner(frame));
        view.referenced = frame_referenced(frame);
        view.modified = frame_modified(frame);
        POLICY_HOOK(describe, frame, view.state, sizeof view.state);
    }
    return view;
}
