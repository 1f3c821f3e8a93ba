/* The fields of the result line that the kernel and the simulator share. */
#include "mm/observe/result.h"
#include "mm/policy/common/registry.h"

struct counts counts;

void fault_fields(const struct counts *of)
{
    field_number("faults", of->faults);
    if (option_given("cold")) {
        field_number("cold_faults", of->cold_faults);
        field_number("warm_faults", of->faults - of->cold_faults);
    }
    field_number("evictions", of->evictions);
    field_number("writebacks", of->writebacks);
    if (policy->variable || of->releases)
        field_number("releases", of->releases);
}

void result_begin(void)
{
    fields_begin("result");
    result_fields();
}

void result_fields(void)
{
    field_text("policy", policy->name);
    field_number("frames", frame_count);
    if (time_is_references())
        field_number("refs", counts.refs);
    fault_fields(&counts);
    if (time_is_references())
        field_ratio("hit_ratio", counts.refs - MIN(counts.faults, counts.refs), counts.refs, 4);
    if (counts.resident_samples)
        field_ratio("mean_resident", counts.resident_sum, counts.resident_samples, 2);
    field_ratio("examined_per_eviction", counts.examined, counts.evictions, 2);
    field_number("ticks", counts.ticks);
}
