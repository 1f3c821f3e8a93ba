/* The list of policies, and the one that this run uses. For the kernel and the simulator. */
#pragma once

#include "mm/policy/policy.h"

#define DEFAULT_POLICY "tenure"

extern struct policy *all_policies; /* sorted by name */
extern const struct policy *policy;

/* How often the policy has drawn a random number that could have had more than one value. */
extern uint64_t policy_draws;

/* By its name or one of its other names. NULL if there is none. */
const struct policy *policy_named(const char *typed);

/* Whether the option is among those that the policy lists. */
bool policy_reads(const struct policy *reader, const char *option);

/* Whether its hardware help names this bit, as "R and M bits" does. */
bool policy_reads_bit(const struct policy *reader, const char *bit);

/* Call after parsing: finds policy=, then settles the options. */
void policy_select(void);

/* Call once the number of frames is known. */
void policy_start(frame_t frames);

/* Calls a hook if the policy has it: POLICY_HOOK(on_load, frame). */
#define POLICY_HOOK(hook, ...) (policy->hook ? policy->hook(__VA_ARGS__) : (void)0)
