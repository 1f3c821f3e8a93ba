/* Reads each segment's base and length. */
#include "tools/sim/translate/segments.h"
#include "lib/notice.h"
#include "tools/sim/translate/cells.h"
#include "tools/sim/translate/geometry.h"
#include "tools/sim/translate/numbers.h"
#include "tools/sim/translate/options.h"

static struct segment *segments;
static size_t count;

const struct segment *segment_find(uint64_t number)
{
    for (const struct segment *segment = segments; segment < segments + count; segment++)
        if (segment->number == number)
            return segment;
    return NULL;
}

static struct segment read_entry(struct source *source, const struct entry *entry)
{
    struct segment segment = {number_or_place(source, entry, SEGMENT), .line = entry->line};
    segment.is_valid = is_valid(source, entry, BASE);
    if (!segment.is_valid && !source->table.has[PRESENT] && !entry->cells[BASE])
        refuse_entry(source, entry, "the base is missing; write - if the segment is not in memory");
    if (!segment.is_valid)
        return segment;
    segment.base = number_in(source, entry, BASE);
    segment.length = number_in(source, entry, LENGTH);
    uint64_t last;
    unsigned bits = given.physical_bits ? given.physical_bits : 64;
    if (__builtin_add_overflow(segment.base, MAX(segment.length, 1) - 1, &last) ||
        width_of(last) > bits)
        refuse_entry(source, entry, "the segment ends beyond a physical address of %u bits", bits);
    return segment;
}

static bool overlap(const struct segment *one, const struct segment *other)
{
    return one->length && other->length &&
           (one->base - other->base < other->length || other->base - one->base < one->length);
}

static void doubt_overlaps(void)
{
    for (const struct segment *one = segments; one < segments + count; one++) {
        for (const struct segment *other = one + 1; other < segments + count; other++) {
            if (one->number != other->number && overlap(one, other)) {
                notice("segments %llu and %llu overlap in memory; check that each has its base and "
                       "its length, and not its last address",
                       U64(one->number), U64(other->number));
                return;
            }
        }
    }
}

void segments_read(void)
{
    struct source source =
        given.segments ? source_from_list("segments=", given.segments, BASE, LENGTH, "BASE:LENGTH")
                       : source_from_file(given.segment_table, SEGMENT_TABLE);
    use_column_as(&source, INDEX, SEGMENT);
    use_column_as(&source, ENTRY, SEGMENT);
    require_column(&source, BASE, "Base");
    require_column(&source, LENGTH, "Length or Limit");
    if (source.table.has[PROCESS])
        refuse_entry(&source, source.table.entries,
                     "a segment table belongs to one process: keep only that process's rows, and "
                     "remove the column of processes");
    segments = allocate(source.table.count, sizeof *segments);
    for_each_entry(entry, &source)
    {
        struct segment segment = read_entry(&source, entry);
        const struct segment *earlier = segment_find(segment.number);
        if (earlier && (earlier->is_valid != segment.is_valid || earlier->base != segment.base ||
                        earlier->length != segment.length))
            refuse_entry(&source, entry,
                         "segment %s is listed twice, and line %llu gives it a different entry",
                         in_both_bases(segment.number), U64(earlier->line));
        segments[count++] = segment;
    }
    doubt_overlaps();
}
