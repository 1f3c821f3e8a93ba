/* What TinyCC's code calls to shift 64 bits, and GCC's built-in functions that TinyCC lacks. */
#include <stdint.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the compilers chose the names. */

uint64_t __ashldi3(uint64_t value, int places)
{
    return value << places;
}

uint64_t __lshrdi3(uint64_t value, int places)
{
    return value >> places;
}

int64_t __ashrdi3(int64_t value, int places)
{
    return value >> places;
}

int __popcountdi2(uint64_t value)
{
    int count = 0;
    for (; value; value >>= 1)
        count += (int)(value & 1);
    return count;
}

int __popcountsi2(uint32_t value)
{
    return __popcountdi2(value);
}

int __ctzdi2(uint64_t value)
{
    return __popcountdi2(~value & (value - 1));
}

int __clzdi2(uint64_t value)
{
    int count = 64;
    for (; value; value >>= 1)
        count--;
    return count;
}

/* NOLINTEND(bugprone-reserved-identifier) */
