/* Takes each reference through the TLB of lib/tlb.c, and adds up its time. */
#include "tools/sim/access_time.h"
#include "lib/notice.h"
#include "lib/tlb.h"
#include "mm/observe/history.h"
#include "mm/observe/result.h"
#include "tools/sim/frames.h"
#include "tools/sim/trace.h"

bool is_timed;

static struct tlb tlb;
static uint64_t hits, total_ns;

void access_time_init(void)
{
    bool describes_tlb = option_given("tlb-policy") || option_given("tlb-ns") ||
                         option_given("tlb-ways") || option_given("tlb-flush");
    if (options.tlb)
        tlb_init(&tlb, options.tlb, options.tlb_ways, options.tlb_policy);
    else if (!option_given("tlb") && describes_tlb)
        bad_input(
            "tlb-ways=, tlb-policy=, tlb-flush= and tlb-ns= describe a TLB: give its size with "
            "tlb=N");
    if (options.tlb_flush && !trace_has_processes())
        notice("tlb-flush=on changes nothing here, because the string names no processes");
    is_timed = options.tlb || option_given("fault-ns") || option_given("memory-ns") ||
               option_given("levels");
    if (is_timed)
        workload.costs = allocate(MAX_HISTORY_STEPS, sizeof *workload.costs);
}

uint64_t access_ns(bool has_tlb, bool hit, bool faulted)
{
    uint64_t look_up = has_tlb ? options.tlb_ns : 0;
    uint64_t walk = (uint64_t)options.levels * options.memory_ns;
    uint64_t ns = look_up + (hit ? 0 : walk) + options.memory_ns;

    /* After a fault the access starts again. A TLB has the page by then; else it walks again. */
    static const struct option *fault_time;
    fault_time = fault_time ? fault_time : option_named("fault-ns");
    if (faulted && fault_time->given)
        ns += options.fault_ns + (has_tlb ? look_up : walk);
    return ns;
}

static struct page_name page_in(frame_t frame)
{
    page_t page = frames[frame].page;
    return (struct page_name){trace_page_number(page), trace_page_process(page)};
}

static bool tlb_holds(frame_t frame)
{
    static uint32_t last_process;
    struct page_name page = page_in(frame);
    if (options.tlb_flush && page.process != last_process)
        tlb_remove_all(&tlb);
    last_process = page.process;
    if (tlb_look_up(&tlb, page))
        return true;
    tlb_insert(&tlb, page, frame);
    return false;
}

void time_access(frame_t frame, bool faulted)
{
    bool hit = options.tlb && tlb_holds(frame);
    uint64_t ns = access_ns(options.tlb, hit, faulted);
    hits += hit;
    total_ns += ns;
    if (counts.refs <= MAX_HISTORY_STEPS)
        workload.costs[counts.refs - 1] = (struct access_cost){ns, hit};
}

void tlb_flush_entry(frame_t frame)
{
    if (options.tlb)
        tlb_remove(&tlb, page_in(frame));
}

void access_time_report(void)
{
    if (options.tlb) {
        field_number("tlb_hits", hits);
        field_number("tlb_misses", counts.refs - hits);
        field_ratio("tlb_hit_ratio", hits, counts.refs, 4);
    }
    field_ratio("effective_ns", total_ns, counts.refs, 2);
}
