/* Sets the options given against those that the policies say they read. */
#include "mm/policy/common/ignored.h"
#include "lib/notice.h"
#include "mm/policy/common/registry.h"

char *compared_policies;

__attribute__((constructor)) static void register_compared(void)
{
    static struct option row = {"compared", FOR_BOTH | INTERNAL, "the policies of a comparison",
                                .text = &compared_policies};
    option_register(&row);
}

static bool is_chosen(const struct policy *listed)
{
    return compared_policies ? list_has_name(compared_policies, listed->name) : listed == policy;
}

/* Its file says nothing of a hand that can be set, or of shares, though it has a hand or a head. */
static bool has_bare_hand(const struct policy *listed)
{
    return listed->hand && !listed->set_hand && !listed->per_share[0].size;
}

static bool reads(const struct policy *listed, const char *option)
{
    if (same_name(option, "hand"))
        return listed->set_hand || listed->variable || has_bare_hand(listed);
    if (same_name(option, "loadref"))
        return policy_reads_bit(listed, "R");
    return policy_reads(listed, option);
}

/* Whether something other than a policy reads it too. */
static bool serves_otherwise(const char *option)
{
    return (same_name(option, "seed") && !is_replay()) ||
           (same_name(option, "tau") && list_has_name(options.show, "working-set"));
}

static void consider(const char *option)
{
    char readers[160] = "";
    size_t length = 0;
    for (const struct policy *listed = all_policies; listed; listed = listed->next) {
        bool says_nothing = !listed->options && !listed->hardware && !same_name(option, "hand");
        if (is_chosen(listed) && (says_nothing || reads(listed, option)))
            return;
        if (reads(listed, option))
            length += format(readers + length, sizeof readers - length, ", %s", listed->name);
    }
    const char *who = compared_policies ? "each of these policies" : policy->name;
    if (length && same_name(option, "loadref"))
        notice("%s ignores loadref=, as it does not look at R", who);
    else if (length)
        notice("%s ignores %s=, which is for %s", who, option, readers + 2);
}

void notice_ignored_options(void)
{
    if (!policy && !compared_policies)
        return;
    for (const struct option *option = all_options; option; option = option->next)
        if (option->given && !serves_otherwise(option->name))
            consider(option->name);

    for (const struct policy *listed = all_policies; listed; listed = listed->next) {
        if (!is_chosen(listed))
            continue;
        if (same_name(listed->name, "ws-window") && time_is_references() && options.tick != 1)
            notice("ws-window releases pages only at a tick, so between ticks it holds more than "
                   "the working set; give tick=1 to have exactly W(t, tau)");
        if (same_name(listed->name, "opt") && option_given("ties") && options.ties == TIES_LOAD &&
            !compared_policies)
            notice(
                "opt ignores ties=load: of the pages that are never used again it takes the least "
                "recently used, or with ties=newest the one loaded last");
        if (has_bare_hand(listed) && (options.split || option_given("hand")))
            notice("%s has neither set_hand nor per_share. A ring's hand is led to its place, past "
                   "frames that count towards its turn; a queue ignores hand=, and serves all "
                   "processes",
                   listed->name);
    }
}
