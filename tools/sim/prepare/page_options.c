/* The page's PC has no screen and no keyboard, and the page stops the kernel at every fault. */
#include "tools/sim/prepare/page_options.h"
#include "lib/options.h"
#include "lib/output.h"
#include "lib/string.h"
#include "tools/sim/prepare/reply.h"

bool take_page_flag(char ***arguments)
{
    bool is_there = **arguments && strcmp(**arguments, "--page") == 0;
    *arguments += is_there;
    return is_there;
}

void refuse_what_page_lacks(char **words)
{
    for (; *words; words++) {
        const struct option *option = option_named(*words);
        if (option && (option->users & INTERNAL))
            bad_input("%s= is for trap14's own use, so this page does not take it", option->name);
        if (has_key_in(*words, "speed") || same_name(*words, "screen=on"))
            bad_input("%.*s is for the live screen, and the PC in this page has none. Step "
                      "through shows the same frames, and `trap14 run --screen window` shows the "
                      "screen",
                      80, *words);
    }
}

void reply_page_words(void)
{
    reply("word", "events=summary");
    reply("word", "choices=on");
    reply("word", "debugger=page");
    reply("word", "stop=1");
    /* In steady time the kernel's own work takes no time, so watching it changes nothing. */
    if (!time_is_references() && !option_given("timer"))
        reply("word", "timer=steady");
    /* Any stop= turns these off, and the command has none. */
    bool daemon_differs = options.daemon && !option_given("daemon");
    if (daemon_differs || (options.readahead && !option_given("readahead")))
        reply("notice", new_text("The pageout daemon and read-ahead are off here, so that you see "
                                 "each eviction. For the counts of trap14 run, add daemon=%s "
                                 "readahead=%u",
                                 options.daemon ? "on" : "off", (unsigned)options.readahead));
}

const char *path_in_argument(const char *argument)
{
    const char *equals = strrchr(argument, '=');
    return equals ? equals + 1 : argument;
}
