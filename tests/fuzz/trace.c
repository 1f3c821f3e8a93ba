/* Fuzzes the trace reader. Each file is read with and without the fast path, and the two readings
 * must agree. An input's first byte chooses format=, its second the lines that go before it, and
 * its third other options. It is also read as each kind of book's table. */
#include "tools/sim/trace.h"
#include "lib/notice.h"
#include "lib/options.h"
#include "lib/string.h"
#include "tests/fuzz/platform.h"
#include "tools/sim/state/state.h"
#include "tools/sim/tables/table.h"
#include "tools/sim/trace/batch.h"
#include "tools/sim/trace/text.h"

#include <stdio.h>
#include <unistd.h>

static char *const formats[] = {NULL,     NULL,      NULL,    "hex-rw",  "lackey",
                                "string", "decimal", "hex",   "letters", "column:2",
                                "pairs",  "digits",  "dinero"};

/* The fast path starts only after the head. */
static const char *const head_lines[] = {NULL, NULL, "7\n", "0041f7a0 R\n", "s 0x1fffff50 1\n"};

#define MOST_REFERENCES 20000

static bool fast_path_on;
static uint64_t digest;

/* fuzz.mk gives plain_lines.c's function this name, so that ours stands in its place. */
void real_read_plain_lines(struct batch *batch);

void read_plain_lines(struct batch *batch)
{
    if (fast_path_on)
        real_read_plain_lines(batch);
}

static void save_trace(const char *head_line, const uint8_t *data, size_t size)
{
    static FILE *file;
    static char path[32];
    if (!file)
        file = tmpfile();
    require(file, "there is no temporary file");
    rewind(file);
    for (int i = 0; head_line && i < HEAD_ROWS; i++)
        fputs(head_line, file);
    fwrite(data, 1, size, file);
    for (int i = 0; head_line && i < TEXT_LOOKAHEAD; i++)
        fputc('\n', file);
    require(fflush(file) == 0 && ftruncate(fileno(file), ftell(file)) == 0,
            "cannot save the trace");
    format(path, sizeof path, "/dev/fd/%d", fileno(file));
    options.trace = path;
}

/* Messages quote the file, and must stay one line of printable UTF-8. */
static void digest_message(const char *message)
{
    for (const char *at = message; *at; at += utf8_length(at)) {
        require(utf8_length(at) > 0 && (uint8_t)*at >= ' ', "a message holds the byte 0x%x",
                (uint8_t)*at);
        digest = digest * 31 + (uint8_t)*at;
    }
}

static void read_trace(void)
{
    trace_open();
    uint32_t pages_seen = 0;
    const reference_t *batch;
    /* A few bytes of ranges can stand for millions of references. */
    for (size_t count, before = TRACE_SHORT, total = 0; (count = trace_read(&batch));
         before = count) {
        if ((total += count) > MOST_REFERENCES)
            return;
        require(before >= TRACE_SHORT, "a short batch was not the last");
        for (size_t i = 0; i < count; i++) {
            uint32_t page = reference_page(batch[i]);
            if (reference_kind(batch[i]) == REFERENCE_TICK)
                continue;
            require(page <= pages_seen, "index %u comes before %u", page, pages_seen);
            pages_seen += page == pages_seen;
            digest = digest * 31 + trace_page_number(page) * 4 + reference_kind(batch[i]);
            digest = digest * 31 + trace_page_process(page);
        }
    }
    require(pages_seen > 0 && pages_seen == trace_page_count(), "%u pages", pages_seen);
    digest_message(trace_description());
}

static uint64_t digest_of_reading(bool fast)
{
    fast_path_on = fast;
    digest = 0;
    if (!accepted(read_trace)) {
        digest = 0;
        digest_message(last_refusal());
    }
    return digest;
}

static void read_state(void)
{
    char *words[STATE_MAX_WORDS];
    for (unsigned i = state_read(options.trace, words); i-- > 0;)
        digest_message(words[i]);
}

static void read_other_tables(void)
{
    for (enum table_kind kind = PAGE_TABLE; kind <= SEGMENT_TABLE; kind++)
        table_read(options.trace, kind);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 3)
        return 0;
    if (!all_options)
        options_init();
    notice_handler = digest_message;
    options.format = formats[data[0] % COUNT_OF(formats)];
    options.pid_column = data[2] & 3;
    option_named("pid-column")->given = options.pid_column != 0;
    options.write_column = data[2] >> 2 & 3;
    options.marked_ticks = data[2] & 16;
    options.skip = data[2] >> 5 & 1;
    options.pagesize = data[2] & 64 ? 100 : 0;
    save_trace(head_lines[data[1] % COUNT_OF(head_lines)], data + 3, size - 3);
    require(digest_of_reading(true) == digest_of_reading(false),
            "the fast path reads it otherwise");
    if (!accepted(read_state))
        digest_message(last_refusal());
    if (!accepted(read_other_tables))
        digest_message(last_refusal());
    return 0;
}
