/* The order in which the processes run is up to the kernel. So each check in this mode accepts
 * every result that some order could give, and no other. */
#include "user/torture/crowd.h"
#include "user/torture/handlers.h"
#include "user/torture/operations.h"
#include "user/torture/records.h"
#include "user/torture/truncation.h"

static void take_crowd_step(void)
{
    uint32_t choice = roll(32);
    torture_step++;
    if (choice < 9)
        append_record();
    else if (choice < 16)
        read_record();
    else if (choice < 26)
        touch_changing_file();
    else if (choice < 30)
        resize_changing_file();
    else if (choice < 31)
        set_alarm();
    else
        sched_yield();
}

void run_crowd(uint32_t processes, uint32_t steps)
{
    records_init();
    truncation_init();
    for (uint32_t member = 0; member < processes; member++) {
        uint32_t stream = random_next(&dice);
        long child = fork();
        expect(child >= 0, "fork returned %ld", child);
        if (child > 0)
            continue;
        dice.state = stream;
        records_join(member);
        for (uint32_t step = member; step < steps; step += processes)
            take_crowd_step();
        exit(0);
    }
    for (uint32_t left = processes; left > 0; left--) {
        int status = -1;
        long child = waitpid(-1, &status, 0);
        expect(child > 0 && status == 0, "process %ld ended with the status 0x%x", child, status);
    }
    records_finish();
}
