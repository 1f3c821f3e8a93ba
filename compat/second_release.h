/* The names that mm/ had in the second release, where they have changed since. */
#pragma once

#include "compat/first_release.h"
#include "mm/exact/visible.h"
#include "mm/file/mappings.h"
#include "mm/file/pager.h"
#include "mm/observe/result.h"
#include "mm/pageout.h"
#include "mm/policy/common/registry.h"

#define is_loan             maps_file_page
#define lend                map_file_page
#define end_loan            unmap_file_page
#define wing_end_loans      unmap_file_frame
#define wing_loans_have     file_mappings_have
#define wing_clear_in_loans clear_in_file_mappings
#define borrowers           mappers
#define FILE_WINDOW         TRANSFER_ADDRESS
#define window_failures     transfer_failures

#define holds_begin     pins_begin
#define hold_frame      pin_frame
#define holds_drop      unpin_frames
#define holds_tick      pins_tick
#define frame_holder    frame_pinner
#define may_break_holds may_break_pins

#define exact_close_window               exact_hide_pages
#define wake_those_waiting_for_any_frame wake_any_frame_waiters
#define take_back                        reclaim_standby_frame
#define push_out                         evict_in_background
#define is_on_a_list                     is_on_standby_list
#define leaving_frame_count              frames_being_written

/* An answer to lab 9 has a copy of this function, which has moved to mm/file/file.c. */
#define file_create unused_file_create

static inline struct file *file_of_region(const struct region *region)
{
    return region->mapped_file;
}

static inline MAY_SLEEP void wing_page_wanted(struct fault *fault)
{
    for (struct frame *frame; (frame = pte_frame(*fault->pte));) {
        pin_frame(frame, current_space);
        if (frame->state != FRAME_STANDBY)
            return;
        if (frame->transfer == READING)
            wait_for_frame(frame);
        else
            serve_from_standby(frame, fault);
    }
}
