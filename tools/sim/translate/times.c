/* Access times, from a string of addresses or from ratios. The sums are the simulator's. */
#include "lib/notice.h"
#include "lib/output.h"
#include "lib/string.h"
#include "tools/sim/access_time.h"
#include "tools/sim/translate/answers.h"
#include "tools/sim/translate/geometry.h"
#include "tools/sim/translate/numbers.h"
#include "tools/sim/translate/options.h"
#include "tools/sim/translate/page_table.h"
#include "tools/sim/translate/tlb_start.h"
#include "tools/sim/translate/working.h"

#include <stdlib.h>

#define ROUNDING_ERROR 1e-15 /* 0.9 + 0.1 may differ from 1 by less than this */

static bool has_times, has_tlb;
static double hit_ratio, fault_rate;

static bool has_ratios(void)
{
    return given.tlb_hit || given.fault_rate;
}

bool accesses_are_timed(void)
{
    return has_times && accesses.count > 0 && !has_ratios();
}

/* strtod() alone would also take "nan", "-1" and hex. Returns a negative number for those. */
static double take_decimal(const char **at)
{
    char *end;
    double number = strtod(*at, &end);
    bool is_plain = (is_digit(**at) || **at == '.') && end > *at &&
                    strspn(*at, "0123456789.eE+-") >= (size_t)(end - *at);
    *at = end;
    return is_plain ? number : -1;
}

/* Reads 0.8, 80%, 4/5 or 8e-1. */
static double read_ratio(const char *name, const char *text)
{
    const char *at = text;
    double top = take_decimal(&at), bottom = 1;
    if (*at == '%') {
        at++;
        bottom = 100;
    } else if (*at == '/') {
        at++;
        bottom = take_decimal(&at);
    }
    if (*at || top < 0 || bottom <= 0 || !(top / bottom <= 1))
        bad_input("%s=%.*s is not valid: give a ratio from 0 to 1, as in 0.8, 80%% or 4/5", name,
                  80, text);
    return top / bottom;
}

static void settle_ratios(void)
{
    if (given.tlb_hit)
        hit_ratio = read_ratio("tlb-hit", given.tlb_hit);
    else if (has_tlb)
        bad_input("an access time with a TLB needs its hit ratio, as in tlb-hit=0.9, or addresses "
                  "and no fault-rate=");
    if (given.fault_rate)
        fault_rate = read_ratio("fault-rate", given.fault_rate);
    else if (option_given("fault-ns"))
        notice("without fault-rate=, no access faults, and fault-ns= is not used");
    if (hit_ratio + fault_rate > 1 + ROUNDING_ERROR)
        bad_input("tlb-hit= and fault-rate= add up to more than 1, but an access that faults is a "
                  "TLB miss. Both are shares of all accesses");
}

void times_settle(void)
{
    has_times = has_ratios() || option_given("memory-ns") || option_given("tlb-ns") ||
                option_given("fault-ns");
    has_tlb = tlb.size || given.tlb_hit;
    if (!has_segments() && !page_table.is_inverted)
        options.levels = geometry.levels;
    else if (!option_given("levels"))
        options.levels = 1;
    if (accesses_are_timed()) {
        for_each_access(access) access->ns = access_ns(has_tlb, access->tlb_hit, access->fault);
    } else if (has_times) {
        settle_ratios();
    }
}

static void say_walk(void)
{
    if (options.levels)
        say("%u x %u (walk) + ", options.levels, options.memory_ns);
}

static void say_sum(bool hit, bool fault)
{
    if (has_tlb)
        say("%u (TLB) + ", options.tlb_ns);
    if (!hit)
        say_walk();
    if (fault && option_given("fault-ns")) { /* the access then starts again */
        say("%u (fault) + ", options.fault_ns);
        if (has_tlb)
            say("%u (TLB) + ", options.tlb_ns);
        else
            say_walk();
    }
    say("%u (data) = %llu ns.", options.memory_ns, U64(access_ns(has_tlb, hit, fault)));
    member_number("ns", access_ns(has_tlb, hit, fault));
}

void explain_time_of(const struct access *access)
{
    step("time", "The access takes ");
    say_sum(access->tlb_hit, access->fault);
}

static double explain_mean(void)
{
    uint64_t total = 0;
    for_each_access(access) total += access->ns;
    double mean = (double)total / (double)accesses.count;
    step("effective-time", "The mean time of an access is %llu / %zu = %s ns.", U64(total),
         accesses.count, in_decimal(mean));
    return mean;
}

static double explain_ratios(void)
{
    double miss_ratio = 1 - hit_ratio - fault_rate;
    const struct {
        const char *name;
        bool occurs, hit, fault;
        double share;
    } cases[] = {
        {"A TLB hit", has_tlb, true, false, hit_ratio},
        {has_tlb ? "A TLB miss" : "An access to a page in memory", true, false, false,
         miss_ratio > ROUNDING_ERROR ? miss_ratio : 0},
        {"An access that faults", given.fault_rate, false, true, fault_rate},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        if (!cases[i].occurs)
            continue;
        step("time", "%s takes ", cases[i].name);
        say_sum(cases[i].hit, cases[i].fault);
        member_raw("share", in_decimal(cases[i].share));
    }
    step("effective-time", "The effective access time is");
    double mean = 0;
    for (size_t i = 0, terms = 0; i < COUNT_OF(cases); i++) {
        if (!cases[i].occurs)
            continue;
        uint64_t ns = access_ns(has_tlb, cases[i].hit, cases[i].fault);
        say("%s %s x %llu", terms++ ? " +" : "", in_decimal(cases[i].share), U64(ns));
        mean += cases[i].share * (double)ns;
    }
    say(" = %s ns.", in_decimal(mean));
    return mean;
}

void explain_effective_time(void)
{
    if (!has_times)
        return;
    steps_begin("time_steps", "Access time");
    double mean = accesses_are_timed() ? explain_mean() : explain_ratios();
    steps_end();
    answer("effective_ns", in_decimal(mean));
}
