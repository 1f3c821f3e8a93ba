/* What TinyCC's code calls to convert between floating point and 64 bits. GCC and Clang make the
 * signed conversions without a call, so the unsigned ones are written with those. */
#include <stdint.h>

#define TOP_BIT 0x1p63L

/* NOLINTBEGIN(bugprone-reserved-identifier): the compilers chose the names. */

#define CONVERSIONS(type, letters)                                                                 \
    int64_t __fix##letters##di(type value)                                                         \
    {                                                                                              \
        return (int64_t)value;                                                                     \
    }                                                                                              \
    uint64_t __fixuns##letters##di(type value)                                                     \
    {                                                                                              \
        return value < TOP_BIT ? (uint64_t)(int64_t)value                                          \
                               : (uint64_t)(int64_t)(value - TOP_BIT) | 1ull << 63;                \
    }                                                                                              \
    type __floatundi##letters(uint64_t value)                                                      \
    {                                                                                              \
        return (type)((long double)(int64_t)value + (value >> 63 ? 2 * TOP_BIT : 0));              \
    }

CONVERSIONS(float, sf)
CONVERSIONS(double, df)
CONVERSIONS(long double, xf)

/* NOLINTEND(bugprone-reserved-identifier) */
