/* Writes numbers for the working, and does the sums that 64 bits cannot hold. */
#include "tools/sim/translate/numbers.h"
#include "lib/format.h"
#include "lib/string.h"

#include <stdio.h>

#define TEXT_SIZE          96
#define BIG_BASE           1000000000
#define SIGNIFICANT_DIGITS 13 /* fewer than a double has, so that 0.1 + 0.2 is 0.3 */

bool shows_hex;

static char *next_text(void)
{
    static char texts[32][TEXT_SIZE];
    static unsigned used;
    return texts[used++ % COUNT_OF(texts)];
}

static PRINTF_LIKE(1, 2) const char *text_of(const char *pattern, ...)
{
    char *text = next_text();
    va_list values;
    va_start(values, pattern);
    vsnprintf(text, TEXT_SIZE, pattern, values);
    va_end(values);
    return text;
}

const char *in_base(uint64_t number)
{
    return text_of(shows_hex ? "0x%llx" : "%llu", U64(number));
}

const char *in_both_bases(uint64_t number)
{
    if (number < 10)
        return text_of("%llu", U64(number));
    return text_of("%llu (0x%llx)", U64(number), U64(number));
}

const char *in_binary(uint64_t number, unsigned bits)
{
    char *text = next_text();
    for (unsigned i = 0; i < bits; i++)
        text[i] = (char)('0' + (number >> (bits - 1 - i) & 1));
    text[bits] = '\0';
    return text;
}

const char *process_prefix(uint32_t process)
{
    char label[LABEL_SIZE];
    process_label(process, label, sizeof label);
    return text_of("%s:", label);
}

const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

struct big big_number(uint64_t number)
{
    struct big big;
    for (size_t i = 0; i < COUNT_OF(big.digits); i++, number /= BIG_BASE)
        big.digits[i] = (uint32_t)(number % BIG_BASE);
    return big;
}

/* number * factor + addend */
static struct big multiply_and_add(struct big number, uint32_t factor, struct big addend)
{
    uint64_t carry = 0;
    for (size_t i = 0; i < COUNT_OF(number.digits); i++, carry /= BIG_BASE) {
        carry += (uint64_t)number.digits[i] * factor + addend.digits[i];
        number.digits[i] = (uint32_t)(carry % BIG_BASE);
    }
    return number;
}

struct big big_sum(struct big left, struct big right)
{
    return multiply_and_add(left, 1, right);
}

struct big big_product(struct big number, uint32_t factor)
{
    return multiply_and_add(number, factor, big_number(0));
}

struct big big_shifted(struct big number, unsigned bits)
{
    for (; bits > 0; bits--)
        number = big_product(number, 2);
    return number;
}

const char *big_text(struct big number)
{
    const uint32_t *digits = number.digits;
    const char *text = text_of("%09u%09u%09u%09u", digits[3], digits[2], digits[1], digits[0]);
    return text + MIN(strspn(text, "0"), strlen(text) - 1);
}

const char *in_bytes(struct big bytes)
{
    static const char *const units[] = {"", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB", "ZiB"};
    double size = 0;
    for (size_t i = COUNT_OF(bytes.digits); i-- > 0;)
        size = size * BIG_BASE + bytes.digits[i];
    size_t unit = 0;
    for (; size >= 1024 && unit + 1 < COUNT_OF(units); unit++)
        size /= 1024;
    if (unit == 0)
        return text_of("%s byte%s", big_text(bytes), plural(bytes.digits[0]));
    struct big whole = big_shifted(big_number((uint64_t)size), 10 * (unsigned)unit);
    if (memcmp(&whole, &bytes, sizeof bytes) == 0)
        return text_of("%s bytes (%.0f %s)", big_text(bytes), size, units[unit]);
    return text_of("%s bytes (about %.2f %s)", big_text(bytes), size, units[unit]);
}

const char *in_decimal(double number)
{
    int decimals = SIGNIFICANT_DIGITS - 1;
    double scaled = number;
    for (; scaled >= 10 && decimals > 1; decimals--)
        scaled /= 10;
    for (; scaled > 0 && scaled < 1 && decimals < 40; decimals++)
        scaled *= 10;
    char *text = next_text();
    size_t length = (size_t)snprintf(text, TEXT_SIZE, "%.*f", decimals, number);
    while (text[length - 1] == '0')
        length--;
    text[length - (text[length - 1] == '.')] = '\0';
    return text;
}
