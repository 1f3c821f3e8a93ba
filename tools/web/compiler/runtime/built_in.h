/* Read before every file that the page compiles: the parts of GCC that TinyCC lacks. */

/* NOLINTBEGIN(bugprone-reserved-identifier): the compilers chose the names. */
int __popcountdi2(unsigned long long), __ctzdi2(unsigned long long), __clzdi2(unsigned long long);

#define __builtin_popcountll(value) __popcountdi2(value)
#define __builtin_ctzll(value)      __ctzdi2(value)
#define __builtin_clzll(value)      __clzdi2(value)
#define __builtin_popcount(value)   __popcountdi2((unsigned)(value))
#define __builtin_ctz(value)        __ctzdi2((unsigned)(value))
#define __builtin_clz(value)        (__clzdi2((unsigned)(value)) - 32)
#define __builtin_popcountl         __builtin_popcount
#define __builtin_ctzl              __builtin_ctz
#define __builtin_clzl              __builtin_clz
#define __builtin_trap()            ({ __asm__("ud2"); })
#define __builtin_unreachable       __builtin_trap

/* A process has only one thread. */
#define __thread
#define _Thread_local
/* NOLINTEND(bugprone-reserved-identifier) */
