/* Starts the listeners that the options ask for, and no others. */
#include "mm/observe/observers.h"
#include "mm/observe/answer.h"
#include "mm/observe/choices.h"
#include "mm/observe/event_log.h"
#include "mm/observe/grid.h"
#include "mm/observe/narration.h"
#include "mm/observe/table.h"

void observers_start(void)
{
    if (options.events != EVENTS_OFF)
        event_log_start();
    if (options.choices)
        choices_start();
    if (options.narrate)
        narration_start();
    check_rows_to_show();
    table_start();
    answer_start();
}
