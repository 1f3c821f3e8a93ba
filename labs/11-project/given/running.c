/* What happens during a run, for kernel/memory_manager.h. A pager hears only of the ticks. */
#include "labs/11-project/given/given.h"

void memory_on_tick(struct space *running)
{
    if (running) {
        running->time++;
        quantum_expired = true;
    }
    run_counts.ticks++;
    pager_tick();
}

void memory_on_first_load(void)
{
}

void memory_on_return_to_user(void)
{
}

void memory_on_user_time(uint32_t length)
{
    (void)length;
}

void memory_on_instruction_end(void)
{
}

void memory_on_long_wait(bool begins)
{
    (void)begins;
}

void memory_on_exit(bool is_last)
{
    (void)is_last;
}

uint64_t memory_references(void)
{
    panic("the project's kernel has no exact runs");
}
