/* What the kernel calls in parts that the project leaves out: replays, exact runs, policies, load
 * control, the screen and the other observers. start.c refuses the options that would need them.
 *
 * All share one body, which ignores its arguments and returns 0: on the i386 the caller removes the
 * arguments again. */
#include "lib/base.h"

static uint32_t nothing(void)
{
    return 0;
}

#define ABSENT(name) uint32_t name(void) __attribute__((alias("nothing")))

ABSENT(check_for_leaks);
ABSENT(check_now_and_then);
ABSENT(check_start);
ABSENT(daemon_start);
ABSENT(exact_hide_pages);
ABSENT(file_name_of_page);
ABSENT(future_expect_end);
ABSENT(future_look_ahead);
ABSENT(future_unpack);
ABSENT(unpin_frames);
ABSENT(pins_tick);
ABSENT(is_replayers_own);
ABSENT(list_written_files);
ABSENT(load_control_checkpoint);
ABSENT(load_control_set_competing);
ABSENT(map_replayers_page);
ABSENT(notice_ignored_options);
ABSENT(observers_start);
ABSENT(policy_reads);
ABSENT(policy_start);
ABSENT(region_log_start);
ABSENT(replay_map_pages);
ABSENT(replay_next_reference);
ABSENT(replay_prepare);
ABSENT(replay_start);
ABSENT(replay_stop);
ABSENT(sample_resident_set);
ABSENT(screen_finish);
ABSENT(screen_start);
ABSENT(standby_init);
ABSENT(stepping_start);
