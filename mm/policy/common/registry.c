/* Policies register here before main(), and policy= picks one of them. */
#include "mm/policy/common/registry.h"
#include "lib/nearest.h"
#include "lib/random.h"
#include "lib/string.h"
#include "mm/policy/common/share.h"

struct policy *all_policies;
const struct policy *policy;
frame_t frame_count, frames_ever_used;
struct share this_share;
bool (*share_is_full)(void);
bool (*frame_is_closed)(frame_t frame);
bool policy_is_watched;
char policy_reason[128];
uint64_t policy_draws;

static struct random choices;

void policy_register(struct policy *added, const char *identifier)
{
    format(added->name, sizeof added->name, "%s", identifier);
    for (char *c = added->name; *c; c++)
        *c = (char)(*c == '_' ? '-' : *c);

    struct policy **place = &all_policies;
    while (*place && strcmp((*place)->name, added->name) < 0)
        place = &(*place)->next;
    added->next = *place;
    *place = added;
}

const struct policy *policy_named(const char *typed)
{
    char name[64]; /* "Second chance" is second-chance */
    for (size_t i = format(name, sizeof name, "%s", typed); i-- > 0;)
        name[i] = (char)(name[i] == ' ' ? '-' : name[i]);

    const struct policy *also_known = NULL;
    for (const struct policy *listed = all_policies; listed; listed = listed->next) {
        if (same_name(listed->name, name))
            return listed;
        if (list_has_name(listed->other_names, name))
            also_known = listed;
    }
    return also_known;
}

bool policy_reads(const struct policy *reader, const char *option)
{
    return list_has_name(reader->options, option);
}

bool policy_reads_bit(const struct policy *reader, const char *bit)
{
    return list_has_name(reader->hardware, bit);
}

static _Noreturn void refuse_policy(const char *wanted)
{
    struct nearest search = {wanted};
    for (const struct policy *listed = all_policies; listed; listed = listed->next) {
        nearest_offer(&search, listed->name);
        nearest_offer_aliases(&search, listed->name, listed->other_names);
    }
    if (search.name)
        bad_input("unknown policy '%.*s'. Did you mean %s? trap14 policies lists them all", 80,
                  wanted, search.name);
    bad_input("unknown policy '%.*s'. The policies are:%s", 80, wanted, search.all);
}

void policy_select(void)
{
    const char *wanted = options.policy ? options.policy : DEFAULT_POLICY;
    policy = policy_named(wanted);
    if (!policy)
        refuse_policy(wanted);
    options_settle(policy->needs_exact || policy->needs_future);
}

void policy_start(frame_t frames)
{
    frame_count = frames;
    this_share = (struct share){EVERY_PROCESS, frames};
    choices.state = options.seed;
    if (policy->init)
        policy->init();
}

uint32_t policy_random(uint32_t limit)
{
    policy_draws += limit > 1;
    return random_below(&choices, limit);
}
