/* Each command really goes to the ATA disk. No program runs until the disk has answered, so the
 * host's speed has no effect. Then the answer is delayed until a disk of the chosen speed would
 * give it. Other processes run during that delay. */
#include "kernel/time/paced_disk.h"
#include "drivers/ata.h"
#include "kernel/time/steady_clock.h"
#include "lib/options.h"

static const struct {
    uint32_t command_us, page_us;
} speeds[] = {
    [DISK_SSD] = {100, 8},   /* about 500 MB a second */
    [DISK_HDD] = {8000, 40}, /* a seek and half a turn, and then about 100 MB a second */
};

static const struct ata_request *delayed;
static bool went_well;
static uint64_t due = UINT64_MAX;

/* No steady time has passed since the command began, because no program has run. */
static void delay_answer(const struct ata_request *request, bool succeeded)
{
    delayed = request;
    went_well = succeeded;
    uint32_t time = speeds[options.disk].command_us + speeds[options.disk].page_us * request->count;
    due = steady_clock.now + microseconds_to_counts(time);
}

void paced_disk_start(void)
{
    ata_intercept = delay_answer;
}

uint64_t paced_disk_due(void)
{
    while (ata_is_busy())
        pit_pause();
    return due;
}

void paced_disk_catch_up(void)
{
    if (paced_disk_due() > steady_clock.now)
        return;
    const struct ata_request *request = delayed;
    delayed = NULL;
    due = UINT64_MAX;
    request->done(went_well); /* this may start the next command */
}
