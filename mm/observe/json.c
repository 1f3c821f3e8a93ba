/* Writes the lines of the event log. */
#include "mm/observe/json.h"

void json_begin(const char *kind)
{
    json_raw("{\"event\":\"%s\"", kind);
}

void json_number(const char *key, uint64_t number)
{
    json_raw(",\"%s\":%llu", key, U64(number));
}

void json_flag(const char *key, bool flag)
{
    json_raw(",\"%s\":%s", key, flag ? "true" : "false");
}

void json_text(const char *key, const char *text)
{
    json_raw(",\"%s\":", key);
    print_json_string(text);
}

void json_page(const char *key, uint64_t page_number)
{
    char label[LABEL_SIZE];
    page_number_label(page_number, label, sizeof label);
    json_text(key, label);
}

void json_source(enum page_source source)
{
    static const char *const names[] = {"zero", "file", "swap", "copy"};
    json_text("source", names[source]);
}

void json_line(struct source_line line)
{
    if (line.number == 0)
        return;
    json_text("source_file", line.file);
    json_number("line", line.number);
}

void json_end(void)
{
    json_raw("}\n");
}
