/* Takes the addresses from the reader of traces, and refuses those that are too wide. */
#include "lib/notice.h"
#include "lib/output.h"
#include "lib/string.h"
#include "tools/sim/trace.h"
#include "tools/sim/translate/access.h"
#include "tools/sim/translate/dump.h"
#include "tools/sim/translate/geometry.h"
#include "tools/sim/translate/numbers.h"
#include "tools/sim/translate/options.h"

#include <stdlib.h>

struct accesses accesses;

static void add(uint64_t address, uint32_t process)
{
    static size_t capacity;
    if (accesses.count == MOST_ADDRESSES_READ)
        bad_input("translate takes at most %u addresses; trap14 sim takes longer traces",
                  MOST_ADDRESSES_READ);
    if (width_of(address) > geometry.address_bits && (options.address_bits || !has_segments()))
        bad_input("address number %zu, %s, is too wide: it needs %u bits, but address-bits= is %u",
                  accesses.count + 1, in_both_bases(address), width_of(address),
                  geometry.address_bits);
    if (accesses.count == capacity) {
        capacity = MAX(64, 2 * capacity);
        struct access *larger = realloc(accesses.each, capacity * sizeof *larger);
        if (!larger)
            bad_input("out of memory after %zu addresses", accesses.count);
        accesses.each = larger;
    }
    accesses.each[accesses.count++] = (struct access){address, process};
}

/* Books write a segmented address as (0, 430). The reader takes that as a process and a number. */
static void expect_segment_pairs(void)
{
    bool has_pairs = options.refs && !strchr(options.refs, ':') && strpbrk(options.refs, "(<");
    if (has_pairs && !list_has_name(options.format, "pairs")) {
        static char words[128];
        format(words, sizeof words, "pairs%s%s", options.format ? "," : "",
               options.format ? options.format : "");
        options.format = words;
    }
    if (list_has_name(options.format, "pairs") && !option_given("pid-column")) {
        options.pid_column = 1;
        option_named("pid-column")->given = true;
    }
}

static void read_trace(void)
{
    if (has_segments())
        expect_segment_pairs();
    options.pagesize = geometry.page_size; /* so the reader knows that the numbers are addresses */
    trace_open_addresses();
    accesses.have_processes = trace_has_processes();
    shows_hex = !trace_is_decimal();
    bool has_write = false;
    struct address_batch batch;
    while (trace_read_addresses(&batch)) {
        for (size_t i = 0; i < batch.count; i++) {
            if (!reference_is_access(batch.kinds[i]))
                continue;
            add(batch.addresses[i], accesses.have_processes ? batch.processes[i] : 0);
            has_write |= reference_writes(batch.kinds[i]);
        }
    }
    if (accesses.count == 0)
        bad_input("%s= holds no addresses", options.refs ? "refs" : "trace");
    if (has_write && (given.dump || given.page_table || given.segment_table))
        notice("translate checks no permissions, so a write is translated as a read is");
    if (dump.is_homework && !shows_hex && !options.format)
        notice(
            "the addresses are read as decimal, but OSTEP prints them in hex; give format=hex if "
            "these are hex");
}

void addresses_read(void)
{
    if (options.refs || options.trace) {
        read_trace();
    } else {
        for (size_t i = 0; i < dump.address_count; i++)
            add(dump.addresses[i], 0);
    }
    shows_hex |= given.dump != NULL;
}
