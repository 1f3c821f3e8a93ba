/* "W:7" may be a write, a page of process W, or a label and a page. The other items decide. */
#include "lib/options.h"
#include "lib/string.h"
#include "tools/sim/trace/rows.h"

#include <ctype.h>

#define SAMPLE_BYTES 4096

struct colon_counts {
    unsigned accesses;      /* W:7, W: 7, write:7 */
    unsigned letters;       /* any one letter, with no space after its colon */
    unsigned other_letters; /* those of them that can only be processes */
    unsigned bare_numbers;
};

static const char *after_word(const char *at, const char *end)
{
    while (at < end && isalnum((uint8_t)*at))
        at++;
    return at;
}

static void count_prefixes(const char *at, const char *end, struct colon_counts *counts)
{
    for (; at < end; at++) {
        if (*at == '#')
            at += strcspn(at, "\r\n");
        const char *word = at;
        at = after_word(at, end);
        size_t length = (size_t)(at - word), spaces = *at == ':' ? strspn(at + 1, " \t") : 0;
        if (length == 0)
            continue;
        if (*at != ':' || !isalpha((uint8_t)*word) || !isalnum((uint8_t)at[1 + spaces])) {
            counts->bare_numbers += is_digit(*word);
            continue;
        }
        bool is_access = is_among(word, length, "r w read write i l s m load store");
        bool is_letter = length == 1 && !spaces;
        counts->accesses += is_access;
        counts->letters += is_letter;
        counts->other_letters += is_letter && !is_access && to_lower(*word) != 'p';
        if (is_access || is_letter)
            at = after_word(at + 1 + spaces, end);
    }
}

static bool has_letter_process(const char *list)
{
    return list && isalpha((uint8_t)list[0]) && list[1] == ':';
}

enum colon_prefix find_colon_prefix(const char *at, const char *end)
{
    struct colon_counts counts = {0};
    count_prefixes(at, at + MIN(end - at, SAMPLE_BYTES), &counts);
    if (has_letter_process(options.preload) && counts.letters > 0)
        return COLON_PROCESS;
    if (counts.other_letters > 0 && counts.letters > counts.bare_numbers)
        return COLON_PROCESS;
    return counts.accesses > counts.bare_numbers / 2 + (counts.bare_numbers > 0) ? COLON_ACCESS
                                                                                 : COLON_UNSETTLED;
}
