/* Words the layout, the encoding and everything that was skipped. */
#include "lib/options.h"
#include "tools/sim/trace.h"
#include "tools/sim/trace/layout.h"
#include "tools/sim/trace/text.h"

#define TITLES_QUOTED 3

static char line[1024];
static size_t length;

#define say(...) (length += format(line + length, sizeof line - length, __VA_ARGS__))

void describe(void)
{
    length = 0;
    say("trace read as ");
    if (scan.version)
        say("a trap14 recording, version %u: ", scan.version);
    if (layout.notation == LETTERS)
        say("letters as pages");
    else
        say("%s %s",
            layout_is_hex()      ? "hex"
            : layout_is_binary() ? "binary"
                                 : "decimal",
            trace_page_size() ? "addresses" : "page numbers");

    const char *words = access_words[layout.words].name;
    if (layout.shape != TABLE) {
        say(layout.unseparated       ? ", one a character"
            : layout.shape == STRING ? ", as one string"
                                     : ", one a line");
    } else if (layout.last == 2 && !layout.process && (words || layout.offset)) {
        say(", each %s %s", layout.page == 1 ? "followed by" : "after",
            words ? words : "an offset");
    } else {
        say(" in column %u", layout.page);
        if (layout.access)
            say(", %s in column %u", words, layout.access);
        if (layout.process)
            say(", processes in column %u", layout.process);
        say(", any other column unused");
    }
    say("%s", layout.words == LOAD_STORE ? " (S and M write)" : "");
    say("%s", layout.writes_have_data ? "; the value after a write is unused" : "");
    if (trace_page_size())
        say("; %u-byte pages", trace_page_size());
    say("%s%s%s", text.gzip ? "; gzip" : "", text.encoding ? "; " : "",
        text.encoding ? text.encoding : "");
    if (options.skip)
        say("; from line %llu on", U64(options.skip) + 1);
    for (unsigned i = 0; i < head.title_count; i++) {
        say("%s line %llu", i ? "," : "; skipped as a title or header:", U64(head.titles[i].line));
        if (i < TITLES_QUOTED)
            say(" '%s'", shown(&head.titles[i]));
    }
    if (head.label.count)
        say("; skipped the label '%s' on line %llu", shown(&head.label), U64(head.label.line));
}

const char *trace_description(void)
{
    if (scan.rules)
        format(line + length, sizeof line - length, "; skipped %llu line%s of only * or dashes",
               U64(scan.rules), scan.rules == 1 ? "" : "s");
    return text.typed && layout.shape != TABLE && !head.title_count && !head.label.count ? NULL
                                                                                         : line;
}
