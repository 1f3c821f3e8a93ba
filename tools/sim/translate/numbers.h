/* Numbers as text. Each result stays valid for the next few dozen calls. */
#pragma once

#include "lib/references.h"

/* Whether in_base() writes hex. It follows the way that the addresses were written. */
extern bool shows_hex;

const char *in_base(uint64_t number);

/* For messages: "7", or "26 (0x1a)". */
const char *in_both_bases(uint64_t number);

const char *in_binary(uint64_t number, unsigned bits);

/* "2:" or "B:" */
const char *process_prefix(uint32_t process);

const char *plural(uint64_t count);

/* The tables of a 64-bit address space may have more than 2^64 bytes. */
struct big {
    uint32_t digits[4]; /* in base 1,000,000,000, the lowest first */
};

struct big big_number(uint64_t number);
struct big big_sum(struct big left, struct big right);
struct big big_product(struct big number, uint32_t factor);
struct big big_shifted(struct big number, unsigned bits);
const char *big_text(struct big number);

/* "4194304 bytes (4 MiB)", or "about" so many. */
const char *in_bytes(struct big bytes);

/* Without trailing zeroes or an exponent: 122 or 0.000001. */
const char *in_decimal(double number);
