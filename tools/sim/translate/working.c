/* Writes the steps as wrapped lines, or as nested JSON. */
#include "tools/sim/translate/working.h"
#include "lib/output.h"
#include "lib/string.h"

#define LINE_WIDTH 100

static bool is_json, needs_comma;

static char step_text[2048];
static size_t step_length;
static bool in_step;

bool working_is_json(void)
{
    return is_json;
}

void member_raw(const char *name, const char *json)
{
    if (!is_json)
        return;
    print_to(CHANNEL_EVENTS, name ? "%s\"%s\":%s" : "%s%s%s", needs_comma ? "," : "",
             name ? name : "", json);
    needs_comma = true;
}

void member_number(const char *name, uint64_t number)
{
    char digits[24];
    format(digits, sizeof digits, "%llu", U64(number));
    member_raw(name, digits);
}

void member_number_or_null(const char *name, bool is_known, uint64_t number)
{
    if (is_known)
        member_number(name, number);
    else
        member_raw(name, "null");
}

void member_flag(const char *name, bool flag)
{
    member_raw(name, flag ? "true" : "false");
}

void member_text(const char *name, const char *text)
{
    member_raw(name, "");
    if (is_json)
        print_json_string(text);
}

static void open_bracket(const char *name, const char *bracket)
{
    member_raw(name, bracket);
    needs_comma = false;
}

static void close_bracket(const char *bracket)
{
    needs_comma = false;
    member_raw(NULL, bracket);
}

void object_begin(const char *name)
{
    open_bracket(name, "{");
}

void object_end(void)
{
    close_bracket("}");
}

void list_begin(const char *name)
{
    open_bracket(name, "[");
}

void list_end(void)
{
    close_bracket("]");
}

static void print_wrapped(const char *text)
{
    for (size_t indent = 2; *text; indent = 4) {
        size_t length = strlen(text);
        if (indent + length > LINE_WIDTH) {
            size_t space = LINE_WIDTH - indent;
            while (space > 0 && text[space] != ' ')
                space--;
            length = space ? space : strcspn(text, " ");
        }
        print("%*s%.*s\n", (int)indent, "", (int)length, text);
        text += length + (text[length] == ' ');
    }
}

static void end_step(void)
{
    if (!in_step)
        return;
    in_step = false;
    member_text("text", step_text);
    object_end();
    if (!is_json)
        print_wrapped(step_text);
}

void step(const char *kind, const char *pattern, ...)
{
    end_step();
    in_step = true;
    object_begin(NULL);
    member_text("kind", kind);
    va_list values;
    va_start(values, pattern);
    step_length = format_list(step_text, sizeof step_text, pattern, values);
    va_end(values);
}

void say(const char *pattern, ...)
{
    va_list values;
    va_start(values, pattern);
    step_length +=
        format_list(step_text + step_length, sizeof step_text - step_length, pattern, values);
    va_end(values);
}

void steps_begin(const char *name, const char *heading_pattern, ...)
{
    list_begin(name);
    if (is_json)
        return;
    va_list values;
    va_start(values, heading_pattern);
    format_list(step_text, sizeof step_text, heading_pattern, values);
    va_end(values);
    print("%s\n", step_text);
}

void steps_end(void)
{
    end_step();
    list_end();
    if (!is_json)
        print("\n");
}

void working_start(bool as_json)
{
    is_json = as_json;
    object_begin(NULL);
}

void working_finish(void)
{
    object_end();
    if (is_json)
        print_to(CHANNEL_EVENTS, "\n");
}
