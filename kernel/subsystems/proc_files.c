/* The files in /proc that tell about memory. Every figure is counted from the page tables and the
 * frame table at the moment of the read. */
#include "kernel/memory_manager.h"
#include "kernel/time/timers.h"
#include "lib/string.h"
#include "mm/pageout/standby.h"
#include "mm/reverse_map.h"
#include "mm/space/directories.h"
#include "mm/space/regions.h"
#include "mm/swap/slots.h"

#define KIB_A_PAGE (PAGE_SIZE / 1024)

#define PAGEMAP_PRESENT   (1ull << 63)
#define PAGEMAP_SWAPPED   (1ull << 62)
#define PAGEMAP_OF_FILE   (1ull << 61) /* or of shared memory */
#define PAGEMAP_EXCLUSIVE (1ull << 56) /* no other PTE maps the frame */
#define PAGEMAP_SLOT_AT   5

/* Numbers of pages, in one region or in a whole process. */
struct figures {
    uint32_t size, locked, code, data, stack;
    uint32_t resident, anonymous, of_files, of_shared_memory, referenced, swapped;
    uint32_t shared_clean, shared_dirty, private_clean, private_dirty;
    uint64_t proportional_bytes; /* each resident page is divided among those who map it */
};

static const struct frame *resident_frame(pte_t entry)
{
    const struct frame *frame = pte_frame(entry);
    return frame && frame->state == FRAME_IN_USE ? frame : NULL;
}

/* For a page that is not resident. It may still be in a frame, on standby or in transit. */
static slot_t slot_of(pte_t entry)
{
    if (pte_frame(entry))
        return pte_frame(entry)->slot;
    return entry & PTE_SWAPPED ? entry >> PAGE_SHIFT : NO_SLOT;
}

/* A page of the program's own file stops being one when it is written. */
static bool is_of_file(const struct frame *frame, const struct region *region, uint32_t page)
{
    return frame->file || (page_is_in_file(region, page) && !frame->slot && !is_modified(frame));
}

static uint32_t count_mappings(const struct frame *frame)
{
    uint32_t count = 0;
    if (!frame->file) {
        for_each_sharer (space, frame)
            count++;
        return count;
    }
    for_each_space (space) {
        for_each_region (region, space, USER_START, KERNEL_BASE) {
            uint32_t pages_in = frame->address / PAGE_SIZE - region->first_page;
            if (region->mapped_file != file_of_space(frame->file) ||
                pages_in >= (region->end - region->start) / PAGE_SIZE)
                continue;
            const pte_t *pte = find_pte(space->directory, region->start + pages_in * PAGE_SIZE);
            count += pte && pte_frame(*pte) == frame;
        }
    }
    return count;
}

static void add_page(struct figures *total, const struct region *region, uint32_t page, pte_t entry)
{
    const struct frame *frame = resident_frame(entry);
    if (!frame) {
        total->swapped += slot_of(entry) != NO_SLOT;
        return;
    }
    total->resident++;
    total->referenced += is_referenced(frame);
    if (!is_of_file(frame, region, page))
        total->anonymous++;
    else if (frame->file && file_of_space(frame->file)->is_memory)
        total->of_shared_memory++;
    else
        total->of_files++;

    uint32_t mappings = count_mappings(frame);
    total->proportional_bytes += PAGE_SIZE / MAX(mappings, 1);
    if (mappings > 1)
        ++*(is_modified(frame) ? &total->shared_dirty : &total->shared_clean);
    else
        ++*(is_modified(frame) ? &total->private_dirty : &total->private_clean);
}

static struct figures figures_of(const struct space *space, uint32_t start, uint32_t end)
{
    struct figures total = {0};
    for_each_region (region, space, start, end) {
        uint32_t from = MAX(region->start, start), to = MIN(region->end, end);
        uint32_t pages = (to - from) / PAGE_SIZE;
        total.size += pages;
        total.locked += region->locked ? pages : 0;
        if (region->stack)
            total.stack += pages;
        else if (region->writable && !region->shared)
            total.data += pages;
        else if (region->executable && region->file)
            total.code += pages;
        for_each_pte (pte, page, space, from, to)
            add_page(&total, region, page, *pte);
    }
    return total;
}

static struct figures figures_of_process(struct process *process)
{
    struct figures total = figures_of(process->space, USER_START, KERNEL_BASE);
    process->most_resident = MAX(process->most_resident, total.resident);
    process->most_mapped = MAX(process->most_mapped, total.size);
    return total;
}

static uint32_t count_page_tables(const struct space *space)
{
    uint32_t tables = 0;
    for (unsigned i = 0; space->directory && i < USER_TABLES; i++)
        tables += space->directory[i] & PTE_PRESENT;
    return tables;
}

/* A sleep for a frame or the disk is one that no signal interrupts. */
static const char *state_of(const struct process *process)
{
    if (process->state == PROCESS_ENDED)
        return "Z (zombie)";
    if (process->asleep.first)
        return "S (sleeping)";
    return thread_is_asleep(&process->thread) ? "D (disk sleep)" : "R (running)";
}

/* For a file that has only one record. */
static bool is_first_record(struct proc_text *text)
{
    return text->cursor++ == 0;
}

static void next_in_statm(struct process *process, struct proc_text *text)
{
    if (!is_first_record(text))
        return;
    struct figures has = figures_of_process(process);
    proc_print(text, "%u %u %u %u 0 %u 0\n", has.size, has.resident,
               has.of_files + has.of_shared_memory, has.code, has.data + has.stack);
}

/* The comments give the numbers of the fields in proc(5). A field that we do not keep is 0. */
static void next_in_stat(struct process *process, struct proc_text *text)
{
    if (!is_first_record(text))
        return;
    struct figures has = figures_of_process(process);
    const struct usage *own = &process->space->usage, *children = &process->children.paging;
    struct cpu_time time = cpu_time_of(process), children_time = process->children.time;

    proc_print(text, "%u (%.*s) %c %u 1 1 0 -1 0", process->pid, 15, process->name, /* 1 to 9 */
               *state_of(process), process->parent ? process->parent->pid : 0);
    proc_print(text, " %u %u %llu %llu", minor_faults(own), minor_faults(children), /* 10 to 13 */
               U64(own->disk_faults), U64(children->disk_faults));
    proc_print(text, " %llu %llu %llu %llu", U64(time.user / A_CLOCK_TICK), /* 14 to 17 */
               U64(time.system / A_CLOCK_TICK), U64(children_time.user / A_CLOCK_TICK),
               U64(children_time.system / A_CLOCK_TICK));
    proc_print(text, " 20 0 1 0 0 %u %u %u", has.size * PAGE_SIZE, has.resident, /* 18 to 25 */
               (uint32_t)UINT32_MAX);
    proc_print(text, " 0 0 0 0 0 0 0 0 0 0 0 0 %u", process->signal_to_parent); /* 26 to 38 */
    proc_print(text, " 0 0 0 0 0 0 0 0 %u 0 0 0 0 0\n", process->heap_start);   /* 39 to 52 */
}

static void print_in_status(struct proc_text *text, const char *name, uint32_t pages)
{
    proc_print(text, "%s:\t%8u kB\n", name, pages * KIB_A_PAGE);
}

static void next_in_status(struct process *process, struct proc_text *text)
{
    if (!is_first_record(text))
        return;
    struct figures has = figures_of_process(process);
    proc_print(text, "Name:\t%.*s\nState:\t%s\nTgid:\t%u\nPid:\t%u\nPPid:\t%u\n", 15, process->name,
               state_of(process), process->pid, process->pid,
               process->parent ? process->parent->pid : 0);
    if (process->state == PROCESS_ALIVE) {
        print_in_status(text, "VmPeak", process->most_mapped);
        print_in_status(text, "VmSize", has.size);
        print_in_status(text, "VmLck", has.locked);
        print_in_status(text, "VmHWM", process->most_resident);
        print_in_status(text, "VmRSS", has.resident);
        print_in_status(text, "RssAnon", has.anonymous);
        print_in_status(text, "RssFile", has.of_files);
        print_in_status(text, "RssShmem", has.of_shared_memory);
        print_in_status(text, "VmData", has.data);
        print_in_status(text, "VmStk", has.stack);
        print_in_status(text, "VmExe", has.code);
        print_in_status(text, "VmLib", 0);
        print_in_status(text, "VmPTE", count_page_tables(process->space));
        print_in_status(text, "VmSwap", has.swapped);
    }
    proc_print(text, "Threads:\t1\nvoluntary_ctxt_switches:\t%u\nnonvoluntary_ctxt_switches:\t%u\n",
               process->thread.sleeps, process->thread.preemptions);
}

static void print_kib(struct proc_text *text, const char *label, uint32_t kib)
{
    proc_print(text, "%-16s%8u kB\n", label, kib);
}

static void print_pages(struct proc_text *text, const char *label, uint32_t pages)
{
    print_kib(text, label, pages * KIB_A_PAGE);
}

static void next_in_smaps(struct process *process, struct proc_text *text)
{
    struct region region;
    if (!proc_next_region(process, text, &region))
        return;
    struct figures has = figures_of(process->space, region.start, region.end);
    uint32_t proportional_kib = (uint32_t)(has.proportional_bytes / 1024);
    print_pages(text, "Size:", has.size);
    print_pages(text, "KernelPageSize:", 1);
    print_pages(text, "MMUPageSize:", 1);
    print_pages(text, "Rss:", has.resident);
    print_kib(text, "Pss:", proportional_kib);
    print_pages(text, "Shared_Clean:", has.shared_clean);
    print_pages(text, "Shared_Dirty:", has.shared_dirty);
    print_pages(text, "Private_Clean:", has.private_clean);
    print_pages(text, "Private_Dirty:", has.private_dirty);
    print_pages(text, "Referenced:", has.referenced);
    print_pages(text, "Anonymous:", has.anonymous);
    print_pages(text, "AnonHugePages:", 0);
    print_pages(text, "Swap:", has.swapped);
    print_kib(text, "Locked:", region.locked ? proportional_kib : 0);
    proc_print(text, "VmFlags: %s%s%s%s%s%s\n", region.readable ? "rd " : "",
               region.writable ? "wr " : "", region.executable ? "ex " : "",
               region.shared ? "sh " : "", region.stack ? "gd " : "", region.locked ? "lo " : "");
}

static uint64_t pagemap_entry(const struct process *process, uint32_t page)
{
    const struct region *region = page >= USER_START ? region_at(process->space, page) : NULL;
    const pte_t *pte = region ? find_pte(process->space->directory, page) : NULL;
    if (!pte)
        return 0;
    const struct frame *frame = resident_frame(*pte);
    if (!frame)
        return slot_of(*pte) ? PAGEMAP_SWAPPED | (uint64_t)slot_of(*pte) << PAGEMAP_SLOT_AT : 0;
    return PAGEMAP_PRESENT | (is_of_file(frame, region, page) ? PAGEMAP_OF_FILE : 0) |
           (count_mappings(frame) == 1 ? PAGEMAP_EXCLUSIVE : 0) | frame_physical(frame) / PAGE_SIZE;
}

struct memory_totals memory_totals(void)
{
    uint32_t kept = slots_kept_from_files(slots.total);
    return (struct memory_totals){.used_frames = frame_count - spare_frame_count(),
                                  .slots = slots.total,
                                  .free_slots = slots.free,
                                  .free_for_files = slots.free - MIN(slots.free, kept)};
}

/* "Memory" is the frames that programs can get, and not all of RAM. */
static void next_in_meminfo(struct process *process, struct proc_text *text)
{
    (void)process;
    if (!is_first_record(text))
        return;
    uint32_t cached = 0, shared_memory = 0, anonymous = 0, tables = 0;
    for (const struct frame *frame = frames; frame < frames + frame_count; frame++) {
        if (frame->state != FRAME_IN_USE)
            continue;
        const struct region *region = region_at(first_sharer(frame), frame->address);
        ++*(is_of_file(frame, region, frame->address) ? &cached : &anonymous);
        shared_memory += frame->file && file_of_space(frame->file)->is_memory;
    }
    for_each_space (space)
        tables += count_page_tables(space);

    print_pages(text, "MemTotal:", frame_count);
    print_pages(text, "MemFree:", free_frame_count);
    print_pages(text, "MemAvailable:", spare_frame_count() + cached - shared_memory);
    print_pages(text, "Buffers:", 0);
    print_pages(text, "Cached:", cached);
    print_pages(text, "SwapTotal:", slots.total);
    print_pages(text, "SwapFree:", slots.free);
    print_pages(text, "AnonPages:", anonymous);
    print_pages(text, "Shmem:", shared_memory);
    print_pages(text, "PageTables:", tables);
}

const struct proc_file *memory_proc_file(const char *name)
{
    static const struct proc_file table[] = {
        {"stat", .is_of_process = true, .next_record = next_in_stat},
        {"statm", .is_of_process = true, .next_record = next_in_statm},
        {"status", .is_of_process = true, .next_record = next_in_status},
        {"smaps", .is_of_process = true, .next_record = next_in_smaps},
        {"pagemap", .is_of_process = true, .page_entry = pagemap_entry},
        {"meminfo", .next_record = next_in_meminfo},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++)
        if (strcmp(table[i].name, name) == 0)
            return &table[i];
    return NULL;
}
