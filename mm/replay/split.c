/* A stand-in takes the policy's place. Before it passes a hook on, it gives the policy the
 * per_share variables of the process concerned, and during a choice it closes the others' frames.
 * So each process has the policy to itself, and neither the kernel nor the policy need know. */
#include "mm/replay/split.h"
#include "lib/string.h"
#include "mm/policy/common/ceiling.h"
#include "mm/policy/common/registry.h"
#include "mm/policy/common/share.h"
#include "mm/replay/processes.h"
#include "mm/replay/start.h"

#define MAX_VARIABLES COUNT_OF(policy->per_share)

static const struct policy *real;
static const struct policy
    *ring; /* whose hand it is: the same, or the Clock that it falls back on */
static struct policy stand_in;

static struct policy_variable variables[2 * MAX_VARIABLES];
static size_t variable_count, copy_size;
static char *copies; /* of the variables, for each process but the one at hand */
static unsigned at_hand;

static frame_t resident[MAX_PROCESSES];

/* A ring that has neither set_hand nor per_share cannot be told where its hand should be. It is led
 * there: the frames on the way are closed, and it passes them untouched. */
static bool must_lead, leading;
static frame_t hands[MAX_PROCESSES], led_to;

static void save_variables(void)
{
    char *copy = copies + at_hand * copy_size;
    for (size_t i = 0; i < variable_count; copy += variables[i++].size)
        memcpy(copy, variables[i].address, variables[i].size);
}

static void take_up(unsigned process)
{
    at_hand = process;
    if (real->per_share[0].size)
        this_share = (struct share){process, trace_processes[process].share};
}

static void turn_to(unsigned process)
{
    if (process == at_hand || !memory_is_split())
        return;
    save_variables();
    take_up(process);
    const char *copy = copies + process * copy_size;
    for (size_t i = 0; i < variable_count; copy += variables[i++].size)
        memcpy(variables[i].address, copy, variables[i].size);
}

static frame_t steps_between(frame_t from, frame_t to)
{
    return to >= from ? to - from : frame_count - from + to;
}

static bool is_closed(frame_t frame)
{
    leading = leading && steps_between(led_to, frame) < steps_between(led_to, hands[at_hand]);
    led_to = frame_after(frame);
    return leading || (memory_is_split() && frame_owner(frame) != at_hand);
}

static bool is_full(void)
{
    return resident[running_process()] >= trace_processes[running_process()].share;
}

static frame_t choose_victim(void)
{
    turn_to(running_process());
    leading = must_lead;
    led_to = must_lead ? ring->hand() : 0;
    frame_is_closed = is_closed;
    frame_t victim = real->choose_victim();
    frame_is_closed = NULL;
    if (must_lead)
        hands[at_hand] = ring->hand();
    require(!memory_is_split() || victim >= frame_count || frame_owner(victim) == at_hand,
            "%s chose frame %u, which is not evictable: it is in another process's share",
            real->name, victim);
    return victim;
}

static void on_fault(page_t page)
{
    turn_to(running_process());
    real->on_fault(page);
}

static void on_load(frame_t frame)
{
    turn_to(frame_owner(frame));
    resident[frame_owner(frame)]++;
    if (real->on_load)
        real->on_load(frame);
}

static void on_remove(frame_t frame, enum removal why)
{
    turn_to(frame_owner(frame));
    resident[frame_owner(frame)]--;
    if (real->on_remove)
        real->on_remove(frame, why);
}

static void on_reference(frame_t frame)
{
    turn_to(frame_owner(frame));
    real->on_reference(frame);
}

static void on_tick(void)
{
    turn_to(running_process());
    real->on_tick();
}

static void describe(frame_t frame, char *text, size_t size)
{
    turn_to(frame_owner(frame));
    real->describe(frame, text, size);
}

static void describe_more(frame_t frame, char *text, size_t size)
{
    turn_to(frame == NO_FRAME ? running_process() : frame_owner(frame));
    real->describe_more(frame, text, size);
}

static frame_t hand(void)
{
    turn_to(running_process());
    return must_lead ? hands[at_hand] : real->hand();
}

static void check(void)
{
    for (unsigned process = 0; process < trace_process_count; process++) {
        turn_to(process);
        real->check();
    }
}

static void gather_variables(const struct policy *owner)
{
    for (size_t i = 0; i < MAX_VARIABLES && owner->per_share[i].size; i++) {
        variables[variable_count++] = owner->per_share[i];
        copy_size += owner->per_share[i].size;
    }
}

static void make_copies(void)
{
    gather_variables(real);
    if (ring != real)
        gather_variables(ring);
    copies = allocate(trace_process_count, copy_size);
    for (unsigned process = 0; process < trace_process_count; process++) {
        take_up(process);
        if (real->per_share[0].size && real->init)
            real->init();
        save_variables();
    }
}

const struct policy *choosing_policy(void)
{
    const struct policy *own = policy == &stand_in ? real : policy;
    return own->choose_victim == choose_at_ceiling ? ceiling_policy() : own;
}

frame_t hand_of_next_choice(void)
{
    turn_to(running_process());
    if (must_lead)
        return hands[at_hand];
    return choosing_policy()->hand ? choosing_policy()->hand() : NO_FRAME;
}

void split_start(void)
{
    real = policy;
    bool has_hand_to_move = memory_is_split() || starting.hand != NO_FRAME;
    if (!has_hand_to_move)
        return;
    ring = choosing_policy();

    /* While memory is empty, a ring's hand is at a frame, and a queue's head is nowhere. */
    must_lead = ring->hand && !ring->set_hand && !ring->per_share[0].size;
    must_lead = must_lead && ring->hand() < frame_count;
    for (unsigned process = 0; must_lead && process < MAX_PROCESSES; process++)
        hands[process] = ring->hand();
    if (memory_is_split()) {
        make_copies();
        share_is_full = is_full;
    }

    stand_in = *real;
    stand_in.choose_victim = choose_victim;
    stand_in.on_load = on_load;
    stand_in.on_remove = on_remove;
    stand_in.on_fault = real->on_fault ? on_fault : NULL;
    stand_in.on_reference = real->on_reference ? on_reference : NULL;
    stand_in.on_tick = real->on_tick ? on_tick : NULL;
    stand_in.describe = real->describe ? describe : NULL;
    stand_in.describe_more = real->describe_more ? describe_more : NULL;
    stand_in.hand = real->hand ? hand : NULL;
    stand_in.check = real->check ? check : NULL;
    policy = &stand_in;
}

bool split_closes_frames(void)
{
    return policy == &stand_in;
}

void place_hand(frame_t frame)
{
    for (unsigned process = 0; process < trace_process_count; process++) {
        turn_to(process);
        hands[process] = frame;
        if (ring->set_hand)
            ring->set_hand(frame);
    }
}
