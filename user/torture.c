/* A stress test. A tree of processes use their memory at random, and compare all that they read
 * with a model. The seed alone decides what each process does, and timing does not. The mode
 * "crowd" is different, and is in torture/crowd.c. */
#include "user/torture/crowd.h"
#include "user/torture/handlers.h"
#include "user/torture/operations.h"
#include "user/torture/sharing.h"

#define MAX_PROCESSES LANES
#define MAX_NESTING   4

_Static_assert(MAX_PROCESSES <= MAX_CROWD, "one argument gives the size of both");

enum mode {
    ALL,
    PRIVATE,
    CROWD,
};

struct child {
    long id;
    uint32_t allowance, lanes, token;
    int signal; /* the signal that must kill it, or 0 */
};

static char *own_path;
static bool uses_all; /* files, shared memory and handlers too */
static uint32_t last_step, nesting;
static uint32_t allowance; /* how many more descendants this process may have at once */
static struct child children[MAX_PROCESSES];
static uint32_t child_count;

static void take_step(void);

static void wait_for_a_child(void)
{
    if (child_count == 0)
        return;
    struct child *child = &children[roll(child_count)];
    int status = -1;
    long result = waitpid(child->id, &status, 0);
    expect(result == child->id && (child->signal ? status & 0x7f : status) == child->signal,
           "waiting for process %ld gave %ld and the status 0x%x", child->id, result, status);
    if (uses_all)
        lanes_take_back(child->lanes, child->token);
    allowance += child->allowance + 1;
    *child = children[--child_count];
}

static void live(void)
{
    while (torture_step < last_step)
        take_step();
    for (uint32_t page = 0; page < MODEL_PAGES; page++)
        if (allows(page, PROT_READ))
            check_page(page, 0, WORDS_PER_PAGE);
    while (child_count)
        wait_for_a_child();
}

static void start_afresh(void)
{
    char seed[12], steps[12], stream[12];
    format(seed, sizeof seed, "%u", torture_seed);
    format(steps, sizeof steps, "%u", roll(100));
    format(stream, sizeof stream, "%u", random_next(&dice) | 1);
    if (uses_all)
        cancel_alarm();
    char *uses = uses_all ? "all" : "private";
    long result =
        execve(own_path, (char *[]){own_path, seed, steps, "1", uses, stream, NULL}, NULL);
    expect(false, "execve returned %ld", result);
}

/* The child takes over some of the parent's steps, so that the total stays as it was given. */
static void start_child(void)
{
    if (allowance == 0)
        wait_for_a_child();
    if (allowance == 0 || torture_step >= last_step)
        return;
    uint32_t steps = roll(MIN(last_step - torture_step, 300)), ending = roll(16);
    uint32_t stream = random_next(&dice);
    struct child child = {.allowance = roll(allowance), .signal = ending == 0 ? SIGSEGV : 0};
    child.token = stream;
    child.lanes = uses_all ? lanes_give(child.allowance + 1, child.token) : 0;
    child.id = fork();
    expect(child.id >= 0, "fork returned %ld", child.id);
    if (child.id > 0) {
        children[child_count++] = child;
        allowance -= child.allowance + 1;
        last_step -= steps;
        return;
    }

    dice.state = stream;
    allowance = child.allowance;
    child_count = 0;
    last_step = torture_step + steps;
    if (uses_all)
        lanes_adopt(child.lanes, child.token);
    live();
    if (uses_all)
        lanes_leave(child.token);
    if (child.signal)
        touch_forbidden_page();
    else if (ending < 4)
        start_afresh();
    exit(0);
}

/* Takes some steps with two more pages of stack in use. */
static void grow_stack(void)
{
    if (nesting == MAX_NESTING)
        return;
    uint32_t words[2 * WORDS_PER_PAGE];
    struct pattern pattern = any_pattern();
    write_words(words, 0, COUNT_OF(words), pattern);
    nesting++;
    for (uint32_t steps = roll(40); steps > 0; steps--)
        take_step();
    nesting--;
    check_words(words, 0, COUNT_OF(words), pattern);
}

static void on_signal(int number, struct signal_info *info, void *context)
{
    (void)number, (void)info, (void)context;
    grow_stack();
}

/* Takes some steps, forks included, with a signal frame on the stack. */
static void work_in_handler(void)
{
    catch_signal(SIGUSR1, on_signal);
    expect_result("kill", kill(getpid(), SIGUSR1), 0);
}

static void yield(void)
{
    sched_yield();
}

static const struct {
    void (*perform)(void);
    uint32_t weight;
    bool only_for_all;
} operations[] = {
    {read_somewhere, 60},
    {write_somewhere, 60},
    {sweep, 8},
    {read_file_into_memory, 8},
    {print_from_memory, 1},
    {map, 6},
    {unmap, 2},
    {remap, 4},
    {protect, 4},
    {discard, 2},
    {move_break, 2},
    {lock, 1},
    {unlock, 4},
    {grow_stack, 2},
    {yield, 2},
    {start_child, 2},
    {wait_for_a_child, 1},
    {read_shared, 25, true},
    {write_shared, 25, true},
    {change_view, 6, true},
    {copy_privately, 2, true},
    {use_scratch_file, 14, true},
    {fault_on_purpose, 8, true},
    {set_alarm, 3, true},
    {work_in_handler, 1, true},
};

static void take_step(void)
{
    static uint32_t total_weight;
    if (total_weight == 0)
        for (size_t i = 0; i < COUNT_OF(operations); i++)
            total_weight += uses_all || !operations[i].only_for_all ? operations[i].weight : 0;

    size_t chosen = 0;
    for (uint32_t left = roll(total_weight); left >= operations[chosen].weight; chosen++)
        left -= operations[chosen].weight;
    torture_step++;
    operations[chosen].perform();
}

static void open_own_file(char *name)
{
    own_path = strchr(name, '/') ? name : "bin/torture";
    own_file = open(own_path, O_RDONLY);
    if (own_file < 0)
        fail("cannot open my own file, %s: error %d", own_path, -own_file);
}

static void run_family(char *name)
{
    open_own_file(name);
    model_init();
    if (uses_all)
        sharing_init();
    for (int i = 0; i < 12; i++)
        map();
    for (int i = 0; i < 40; i++)
        write_somewhere();
    start_child(); /* so that even a short run shares pages */
    live();
    if (uses_all)
        lanes_leave(0);
}

int main(int argc, char **argv)
{
    (void)argc;
    struct parameter given[] = {
        {"SEED", "decides everything", 1, 0, UINT32_MAX},
        {"STEPS", "operations in all", 1000, 0, 1000000000},
        {"PROCESSES", "the most at once, of some 130 pages each", 4, 1, MAX_PROCESSES},
        {"USES", "private has no new files, shared memory or handlers; a crowd races on files",
         .choices = "all|private|crowd"},
        {"STREAM", "set by torture when it executes itself", 0, 0, UINT32_MAX},
    };
    read_arguments(argv, "Forks, maps, protects and writes at random, and checks what it reads.",
                   given, COUNT_OF(given));
    uint32_t steps = given[1].value, stream = given[4].value;
    uses_all = given[3].value == ALL;
    torture_seed = given[0].value;
    last_step = steps;
    allowance = given[2].value - 1;
    dice.state = (uint64_t)stream << 32 | torture_seed;

    if (given[3].value == CROWD)
        run_crowd(given[2].value, steps);
    else
        run_family(argv[0]);
    if (stream == 0)
        printf("torture: seed %u, %u steps: ok\n", torture_seed, steps);
    return 0;
}
