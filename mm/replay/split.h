/* Holds a policy to the shares of split=, and starts its hand where hand= says. */
#pragma once

#include "mm/policy/policy.h"

/* Call it after shares_settle() and policy_start(). */
void split_start(void);

/* Whether frame_is_closed() will be set during choices. */
bool split_closes_frames(void);

/* Call it once the starting state is loaded. */
void place_hand(frame_t frame);

/* The policy whose choose_victim runs: this run's own, or the Clock that it falls back on. */
const struct policy *choosing_policy(void);

/* That policy's hand, for the running process. NO_FRAME if it has none. */
frame_t hand_of_next_choice(void);
