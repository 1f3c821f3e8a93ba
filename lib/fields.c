/* Writes a line of fields twice: once for people, and once for tools. */
#include "lib/fields.h"
#include "lib/output.h"

static bool logged;

void fields_begin_unlogged(const char *kind)
{
    logged = false;
    print_to(CHANNEL_EVENTS, "{\"event\":\"%s\"", kind);
}

void fields_begin(const char *kind)
{
    fields_begin_unlogged(kind);
    logged = true;
    print("%s", kind);
}

void field_text(const char *key, const char *text)
{
    if (logged)
        print(" %s=", key);
    for (const char *c = text; logged && *c; c++)
        print("%c", (uint8_t)*c <= ' ' ? '_' : *c); /* a field is one word */
    print_to(CHANNEL_EVENTS, ",\"%s\":", key);
    print_json_string(text);
}

static void field_digits(const char *key, const char *digits)
{
    if (logged)
        print(" %s=%s", key, digits);
    print_to(CHANNEL_EVENTS, ",\"%s\":%s", key, digits);
}

void field_number(const char *key, uint64_t number)
{
    char digits[24];
    format(digits, sizeof digits, "%llu", U64(number));
    field_digits(key, digits);
}

void field_ratio(const char *key, uint64_t top, uint64_t bottom, int decimals)
{
    uint64_t scale = 1;
    for (int i = 0; i < decimals; i++)
        scale *= 10;
    uint64_t scaled =
        bottom ? top / bottom * scale + (top % bottom * scale + bottom / 2) / bottom : 0;
    char digits[32];
    format(digits, sizeof digits, "%llu.%0*llu", U64(scaled / scale), decimals,
           U64(scaled % scale));
    field_digits(key, digits);
}

void fields_end(void)
{
    if (logged)
        print("\n");
    print_to(CHANNEL_EVENTS, "}\n");
}
