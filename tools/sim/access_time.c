/* Takes each reference through the modelled TLB, and adds up its time. */
#include "tools/sim/access_time.h"
#include "mm/observe/events.h"
#include "mm/observe/result.h"
#include "mm/observe/tlb_model.h"
#include "tools/sim/frames.h"

bool is_timed;

static uint64_t total_ns;

void access_time_init(void)
{
    tlb_model_start();
    is_timed = options.tlb || option_given("fault-ns") || option_given("memory-ns") ||
               option_given("levels");
    if (is_timed)
        workload.costs = allocate(LISTED_REFERENCES, sizeof *workload.costs);
}

/* Finding an option by its name is too slow to do at every fault. */
static bool faults_take_time(void)
{
    static const struct option *fault_time;
    if (!fault_time)
        fault_time = option_named("fault-ns");
    return fault_time->given;
}

uint64_t access_ns(bool has_tlb, bool hit, bool faulted)
{
    uint64_t look_up = has_tlb ? options.tlb_ns : 0;
    uint64_t walk = (uint64_t)options.levels * options.memory_ns;
    uint64_t ns = look_up + (hit ? 0 : walk) + options.memory_ns;

    /* After a fault the access starts again. A TLB has the page by then; else it walks again. */
    if (faulted && faults_take_time())
        ns += options.fault_ns + (has_tlb ? look_up : walk);
    return ns;
}

static struct page_name page_in(frame_t frame)
{
    return workload.page_name(frames[frame].page);
}

void time_access(frame_t frame, bool faulted)
{
    bool hit = options.tlb && tlb_model_access(page_in(frame), frame);
    uint64_t ns = access_ns(options.tlb, hit, faulted);
    total_ns += ns;
    if (counts.refs <= LISTED_REFERENCES)
        workload.costs[counts.refs - 1] = (struct access_cost){ns};
}

void tlb_flush_entry(frame_t frame)
{
    if (options.tlb)
        tlb_model_forget(page_in(frame));
}

void access_time_report(void)
{
    if (options.tlb)
        tlb_model_report();
    field_ratio("effective_ns", total_ns, counts.refs, 2);
}
