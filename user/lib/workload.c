/* Arguments, memory and page stamps for the self-checking programs. */
#include "user/lib/workload.h"

/* A stamp is in words 0, 341, 682 and 1023, so we notice if only part of a page is read back. */
#define STAMP_STRIDE ((WORDS_PER_PAGE - 1) / 3)

static const char *program_name = "program";

static bool read_number(const char *word, struct parameter *parameter)
{
    uint64_t value = 0;
    do {
        value = value * 10 + (uint8_t)(*word - '0');
        if (!is_digit(*word) || value > parameter->most)
            return false;
    } while (*++word);
    parameter->value = (uint32_t)value;
    return value >= parameter->least;
}

static bool read_choice(const char *word, struct parameter *parameter)
{
    const char *choice = parameter->choices;
    for (parameter->value = 0;; parameter->value++) {
        const char *bar = strchr(choice, '|');
        size_t length = bar ? (size_t)(bar - choice) : strlen(choice);
        if (strlen(word) == length && strncmp(word, choice, length) == 0)
            return true;
        if (!bar)
            return false;
        choice = bar + 1;
    }
}

static void show_usage(int file, const char *purpose, const struct parameter *parameters,
                       size_t count)
{
    dprintf(file, "usage: %s", program_name);
    for (size_t i = 0; i < count; i++)
        dprintf(file, " [%s]", parameters[i].name);
    dprintf(file, "\n%s\n", purpose);
    for (const struct parameter *p = parameters; p < parameters + count; p++) {
        if (p->choices)
            dprintf(file, "  %-10s %s: %s (default: the first)\n", p->name, p->help, p->choices);
        else
            dprintf(file, "  %-10s %s: %u to %u (default: %u)\n", p->name, p->help, p->least,
                    p->most, p->value);
    }
}

void read_arguments(char **argv, const char *purpose, struct parameter *parameters, size_t count)
{
    if (!*argv)
        return;
    for (const char *c = program_name = *argv++; *c; c++)
        if (*c == '/')
            program_name = c + 1;

    for (size_t i = 0; argv[i]; i++) {
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0) {
            show_usage(STDOUT, purpose, parameters, count);
            exit(0);
        }
        struct parameter trial = parameters[MIN(i, count - 1)];
        if (i == count || !(trial.choices ? read_choice : read_number)(argv[i], &trial)) {
            dprintf(STDERR, "%s: '%s' is not a valid %s\n", program_name, argv[i],
                    i == count ? "argument here" : trial.name);
            show_usage(STDERR, purpose, parameters, count);
            exit(2);
        }
    }
    /* Store the values last, so that a usage message still shows the defaults. */
    for (size_t i = 0; argv[i]; i++)
        (parameters[i].choices ? read_choice : read_number)(argv[i], &parameters[i]);
}

void fail(const char *pattern, ...)
{
    char message[200];
    va_list values;
    va_start(values, pattern);
    format_list(message, sizeof message, pattern, values);
    va_end(values);
    dprintf(STDERR, "%s: FAILED: %s\n", program_name, message);
    exit(1);
}

void *map_pages(uint32_t count)
{
    long address =
        mmap2(NULL, count * PAGE_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (is_error(address))
        fail("cannot map %u pages: error %ld", count, -address);
    return (void *)address;
}

static uint32_t stamp_word(uint32_t number, uint32_t version, uint32_t word)
{
    return version ? (number + 1) * 0x9e3779b1 + version * 0x85ebca6b + word : 0;
}

void stamp(struct page *pages, uint32_t number, uint32_t version)
{
    for (uint32_t word = 0; word < WORDS_PER_PAGE; word += STAMP_STRIDE)
        pages[number].words[word] = stamp_word(number, version, word);
}

void check_stamp(const struct page *pages, uint32_t number, uint32_t version)
{
    for (uint32_t word = 0; word < WORDS_PER_PAGE; word += STAMP_STRIDE) {
        const uint32_t *found = &pages[number].words[word];
        if (*found != stamp_word(number, version, word))
            fail("page %u holds 0x%08x at 0x%08x, and not 0x%08x", number, *found, (unsigned)found,
                 stamp_word(number, version, word));
    }
}
