/* Lets the policy named clock choose the victim. */
#include "mm/policy/common/ceiling.h"
#include "mm/policy/common/registry.h"

const struct policy *ceiling_policy(void)
{
    static const struct policy *fallback;
    if (!fallback) {
        fallback = policy_named("clock");
        require(fallback, "%s needs clock to fall back on, and there is none", policy->name);
    }
    return fallback;
}

frame_t choose_at_ceiling(void)
{
    return ceiling_policy()->choose_victim();
}
