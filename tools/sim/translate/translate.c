/* Reads the whole problem, solves it, and only then writes the working. So a mistake in the problem
 * never leaves half an answer. */
#include "tools/sim/translate/translate.h"
#include "lib/output.h"
#include "tools/sim/translate/answers.h"
#include "tools/sim/translate/dump.h"
#include "tools/sim/translate/geometry.h"
#include "tools/sim/translate/options.h"
#include "tools/sim/translate/page_table.h"
#include "tools/sim/translate/tlb_start.h"
#include "tools/sim/translate/working.h"

/* levels=4 tlb-hit=0.9 is a whole problem, though the default address is too narrow for 4 levels.
 */
static bool needs_indexes(void)
{
    bool has_time = given.tlb_hit || given.fault_rate || option_given("memory-ns");
    return !has_time || options.refs || options.trace || given.dump || given.mapped ||
           options.address_bits;
}

static void check_form_of_addresses(void)
{
    bool needs_prefix = has_segments() || page_table.is_inverted;
    if (accesses.count && needs_prefix && !accesses.have_processes)
        bad_input(has_segments()
                      ? "with segments, write each address as SEGMENT:OFFSET, as in 0:430"
                      : "the page table has a column of processes, so write each "
                        "address as PROCESS:ADDRESS, as in 1:0x5010");
    if (accesses.have_processes && !needs_prefix && (given.map || given.page_table || given.dump))
        bad_input("the addresses name processes or segments, but the page table has no column of "
                  "processes; for segments, give segments= or segment-table=");
}

static void read_problem(void)
{
    if (given.dump)
        dump_open();
    if (has_segments())
        geometry = (struct geometry){options.address_bits, .page_size = 1};
    else
        geometry_settle(needs_indexes());
    if (given.dump)
        dump_check();
    addresses_read();
    if (has_segments())
        segments_read();
    else
        page_table_read();
    check_form_of_addresses();
    /* With free frames alone, each process starts with no page. */
    page_table.is_inverted |= accesses.have_processes && given.free_frames;
    tlb_start(accesses.have_processes || page_table.is_inverted);
}

void translate(char **words, bool as_json)
{
    translate_options_read(words);
    read_problem();
    translate_accesses();
    times_settle();

    working_start(as_json);
    if (!has_segments())
        explain_sizes();
    explain_accesses();
    explain_effective_time();
    write_summary();
    working_finish();
}
