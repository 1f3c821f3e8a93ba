/* The front of the reader: runs the stages, and turns their numbers into pages. */
#include "lib/notice.h"
#include "lib/options.h"
#include "lib/output.h"
#include "tools/sim/trace.h"
#include "tools/sim/trace/batch.h"
#include "tools/sim/trace/text.h"

static struct batch batch;
static uint64_t items_read;
static uint32_t offsets[LISTED_REFERENCES], offset_count;

static void check_page_size(void)
{
    if (layout.notation == LETTERS && trace_page_size())
        bad_input("%s= is for addresses, but these pages are letters",
                  options.pagesize ? "pagesize" : "address-bits");
    if (scan.version && options.pagesize % DEFAULT_PAGE_SIZE)
        refuse(0,
               "a recording says only which page of %u bytes was used, so it cannot be read with "
               "pagesize=%u: leave that out",
               DEFAULT_PAGE_SIZE, options.pagesize);
    if (layout.notation == DECIMAL && options.address_bits && !options.pagesize)
        notice(
            "with address-bits= the numbers are addresses, in pages of %u bytes; give pagesize=N "
            "for another size",
            DEFAULT_PAGE_SIZE);
}

static void open_trace(bool may_mix_bases)
{
    layout = layout_from_format();
    text_open(options.refs ? options.refs : options.trace, options.refs != NULL);
    rows_start(options.skip);
    head_read();
    recognise();
    if (may_mix_bases)
        allow_mixed_bases();
    check_page_size();
    processes_are_letters = scan.colons == COLON_PROCESS;
    describe();
    values_start();
    large_pages_start();
    repeat_start();
    page_index_clear();
    items_read = offset_count = 0;
}

void trace_open(void)
{
    open_trace(false);
}

void trace_open_addresses(void)
{
    open_trace(true);
}

bool trace_read_addresses(struct address_batch *addresses)
{
    batch.count = 0;
    values_read(&batch);
    repeat_fill(&batch);
    text_credit(batch.count);
    *addresses =
        (struct address_batch){batch.count, batch.numbers, batch.processes, batch.references};
    return batch.count > 0;
}

bool trace_is_decimal(void)
{
    return layout.notation == DECIMAL;
}

/* Exercises use pages of 100 bytes too, but a shift is much faster than a division. */
static void addresses_to_pages(uint64_t *numbers, size_t count, uint32_t page_size)
{
    for (size_t i = 0; options.address_bits && i < count; i++)
        if (reference_kind(batch.references[i]) != REFERENCE_TICK)
            numbers[i] = address_within_width(numbers[i]);
    for (size_t i = 0; offset_count < LISTED_REFERENCES && i < count; i++)
        if (reference_is_access(batch.references[i]))
            offsets[offset_count++] = (uint32_t)(numbers[i] % page_size);
    if (page_size & (page_size - 1)) {
        for (size_t i = 0; i < count; i++)
            numbers[i] /= page_size;
        return;
    }
    int shift = __builtin_ctz(page_size);
    for (size_t i = 0; i < count; i++)
        numbers[i] >>= shift;
}

/* A trace that comes down to one page was probably meant otherwise. One reference to a memory that
 * starts full is a common question, though, and a typed 7,7,7 can mean nothing else. */
static void doubt_one_page(bool is_whole)
{
    for (size_t i = 1; is_whole && i < batch.count; i++)
        if (reference_page(batch.references[i]) != reference_page(batch.references[0]))
            return;
    if ((!is_whole && trace_page_count() > 1) || (items_read == 1 && options.preload) ||
        layout.doubted || scan.version)
        return;
    const char *what = items_read == 1 ? "one reference" : "one page";
    if (layout_is_hex() || layout_is_binary())
        notice("the whole trace is %s; give pagesize=1 if it holds page numbers in %s, or "
               "pagesize=N for smaller pages",
               what, layout_is_hex() ? "hex" : "binary");
    else if (trace_page_size())
        notice("the whole trace is %s; leave out pagesize= if it holds page numbers", what);
    else if (layout.shape == TABLE)
        notice("the whole trace is %s; give format=column:N if another column holds the pages",
               what);
    else if (!text.typed)
        notice("the whole trace is %s", what);
}

size_t trace_read(const reference_t **references)
{
    bool was_full = items_read == 0 || batch.count == BATCH_SIZE, is_first = items_read == 0;
    batch.count = 0;
    if (scan.version >= 2 && trace_page_size() > DEFAULT_PAGE_SIZE)
        large_pages_read(&batch);
    else
        values_read(&batch);
    repeat_fill(&batch);
    items_read += batch.count;
    if (items_read > MAX_REFERENCES)
        refuse(0, "it has more than %u references, which is the limit", MAX_REFERENCES);
    if (items_read == 0)
        refuse(0, "it holds no references");
    text_credit(batch.count);

    if (trace_page_size())
        addresses_to_pages(batch.numbers, batch.count, trace_page_size());
    if (!trace_has_processes() && !options.marked_ticks) {
        page_index_apply(batch.numbers, batch.references, batch.count);
    } else {
        for (size_t i = 0; i < batch.count; i++) {
            struct page_name page = {batch.numbers[i], batch.processes[i]};
            if (reference_kind(batch.references[i]) != REFERENCE_TICK)
                batch.references[i] |= make_reference(trace_page_index(page), REFERENCE_READ);
        }
    }
    if (was_full && batch.count < BATCH_SIZE)
        doubt_one_page(is_first);
    *references = batch.references;
    return batch.count;
}

bool trace_has_marks(void)
{
    return options.marked_ticks || scan.version >= 2;
}

bool trace_has_processes(void)
{
    return layout.process || (layout.prefixes & HAS_PROCESS);
}

enum page_style trace_page_style(void)
{
    return layout_is_hex() ? PAGES_HEX : layout.notation == LETTERS ? PAGES_LETTERS : PAGES_DECIMAL;
}

uint32_t trace_page_size(void)
{
    return string_page_size(layout_is_hex() || layout_is_binary());
}

bool trace_has_offset_column(void)
{
    return layout.offset;
}

const uint32_t *trace_offsets(void)
{
    return trace_page_size() ? offsets : NULL;
}

uint32_t trace_offset_count(void)
{
    return offset_count;
}
