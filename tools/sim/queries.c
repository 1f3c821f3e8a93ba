/* Writes the policy list, the option table and other answers as JSON. */
#include "tools/sim/queries.h"
#include "lib/string.h"
#include "mm/observe/json.h"
#include "mm/policy/common/registry.h"
#include "tools/sim/trace.h"

static void begin_object(const char *key, const char *text)
{
    json_raw("{\"%s\":", key);
    print_json_string(text);
}

static const char *or_empty(const char *text)
{
    return text ? text : "";
}

void list_policies(void)
{
    json_raw("[\n");
    for (const struct policy *listed = all_policies; listed; listed = listed->next) {
        begin_object("name", listed->name);
        json_text("summary", or_empty(listed->summary));
        json_text("other_names", or_empty(listed->other_names));
        json_text("options", or_empty(listed->options));
        json_text("hardware", or_empty(listed->hardware));
        json_text("cost", or_empty(listed->cost));
        json_flag("needs_exact", listed->needs_exact);
        json_flag("needs_future", listed->needs_future);
        json_flag("variable", listed->variable);
        json_flag("default", same_name(listed->name, DEFAULT_POLICY));
        json_raw("}%s\n", listed->next ? "," : "");
    }
    json_raw("]\n");
}

void list_policy_names(void)
{
    for (const struct policy *listed = all_policies; listed; listed = listed->next)
        print("%s\n", listed->name);
}

static void describe_values(const struct option *option, char *text, size_t size)
{
    if (option->flag || option->choices)
        format(text, size, "%s", option->flag ? "on|off" : option->choices);
    else if (option->number)
        format(text, size, "%u..%u%s%s", option->least, option->most, option->word ? "|" : "",
               or_empty(option->word));
    else
        format(text, size, "TEXT");
}

static void copy_choice(const char *choices, uint32_t position, char *text, size_t size)
{
    for (; position > 0; position--)
        choices = strchr(choices, '|') + 1;
    format(text, size, "%.*s", (int)strcspn(choices, "|"), choices);
}

/* Empty where there is none, or where it depends on other options and the help says how. */
static void describe_default(const struct option *option, char *text, size_t size)
{
    text[0] = '\0';
    if (strstr(option->help, "(default"))
        return;
    if (option->text == &options.policy)
        format(text, size, DEFAULT_POLICY);
    else if (option->flag)
        format(text, size, "%s", *option->flag ? "on" : "off");
    else if (option->choices)
        copy_choice(option->choices, *option->number, text, size);
    else if (option->number && *option->number >= option->least)
        format(text, size, "%u", *option->number);
}

void list_options(enum option_users users)
{
    const char *separator = "";
    json_raw("[");
    for (const struct option *option = all_options; option; option = option->next) {
        if ((option->users & INTERNAL) || !(option->users & users))
            continue;
        char values[128], initial[128];
        describe_values(option, values, sizeof values);
        describe_default(option, initial, sizeof initial);
        json_raw("%s\n", separator);
        begin_object("name", option->name);
        json_text("help", option->help);
        json_flag("kernel", option->users & FOR_KERNEL);
        json_flag("simulator", option->users & FOR_SIMULATOR);
        json_text("values", values);
        json_text("default", initial);
        json_raw("}");
        separator = ",";
    }
    json_raw("\n]\n");
}

void list_words(char **words)
{
    for (; *words; words++)
        output_writer(CHANNEL_EVENTS, *words, strlen(*words) + 1);
}

void describe_run(void)
{
    begin_object("policy", policy->name);
    json_flag("exact", options.exact);
    json_flag("replay", is_replay());
    json_flag("needs_future", policy->needs_future);
    json_end();
}

void describe_packed(uint32_t references)
{
    begin_object("description", or_empty(trace_description()));
    json_number("references", references);
    json_number("pages", trace_page_count());
    json_end();
}
