/* Your own policy. policy.h lists the hooks that it can have, and the functions that it can
 * call. */
#include "policy.h"

static frame_t choose_victim(void)
{
    panic("%s() in %s is not written yet; see README.md", __func__, __FILE__);
}

POLICY(mine, .summary = "My own policy", .choose_victim = choose_victim);
