/* The one table of options. The parser, the help and the error messages all come from it. */
#include "lib/options.h"
#include "lib/output.h"

struct options options = {
    .repeat = 1,
    .tick = 10,
    .hz = 100,
    .loadref = 1,
    .tau = 10,
    .bits = 8,
    .depth = 4,
    .seed = 1,
    .load_window = 2,
    .load_turn = 25,
    .lock_limit = 2048,
    .prepage = true,
    .profile_memory = 2 << 20,
    .disk_timeout = 10,
    .tlb_ns = 1,
    .memory_ns = 100,
    .levels = 2,
};

#define NUMBER(field, low, high) .number = &options.field, .least = (low), .most = (high)
#define TIME(field, high)        NUMBER(field, 0, high), .unit = UNIT_NANOSECONDS
#define CHOICE(field, words)     .number = &options.field, .choices = (words)
#define FLAG(field)              .flag = &options.field
#define TEXT(field)              .text = &options.field

#define FOR_ALL    (FOR_BOTH | FOR_TRANSLATE)
#define FOR_MODELS (FOR_SIMULATOR | FOR_TRANSLATE)
#define SECOND     1000000000

static struct option table[] = {
    {"policy", FOR_BOTH, "the replacement policy; trap14 policies lists them", TEXT(policy)},
    {"frames", FOR_BOTH, "frames for pageable user pages (default: all there are)",
     NUMBER(frames, 1, MAX_FRAMES)},
    {"refs", FOR_ALL, "replay this reference string, such as 7,0,1w,2 (w marks a write)",
     TEXT(refs)},
    {"trace", FOR_ALL, "replay this trace file", TEXT(trace)},
    {"pagesize", FOR_ALL,
     "the trace holds addresses, and a page has this many bytes, as in 256 or 4K",
     NUMBER(pagesize, 1, 1u << 31), .unit = UNIT_BYTES},
    {"format", FOR_ALL, "how to read the trace (default: as it is recognised)", TEXT(format)},
    {"skip", FOR_ALL, "pass over this many lines of the trace", NUMBER(skip, 0, UINT32_MAX)},
    {"repeat", FOR_ALL, "replay the string this many times, as a loop does",
     NUMBER(repeat, 1, UINT32_MAX)},
    {"address-bits", FOR_ALL,
     "the width of an address; higher bits are ignored (default: all count)",
     NUMBER(address_bits, 1, 64)},
    {"pid-column", FOR_ALL, "the trace's column of processes, or 0 (default: as it is recognised)",
     NUMBER(pid_column, 0, 128)},
    {"write-column", FOR_ALL, "the trace's column in which 1 or W marks a write",
     NUMBER(write_column, 1, 128)},
    {"state", FOR_BOTH, "a table of the pages that start in memory, as a book prints it",
     TEXT(state)},
    {"run", FOR_KERNEL, "run \"PROGRAM ARG...\"; repeat it for concurrent processes",
     .list = &options.run},
    {"stdin", FOR_KERNEL, "the guest file that programs read as standard input",
     TEXT(standard_input)},

    {"preload", FOR_BOTH, "the pages that start in memory, from frame 0 on, such as 3,0w,2",
     TEXT(preload)},
    {"preload-r", FOR_BOTH, "their R bits (default: as loadref=)", TEXT(preload_r)},
    {"preload-loaded", FOR_BOTH, "their times of loading (default: in the order given)",
     TEXT(preload_loaded)},
    {"preload-used", FOR_BOTH, "their times of last use (default: as they were loaded)",
     TEXT(preload_used)},
    {"hand", FOR_BOTH, "the frame that a clock's hand starts at (default: the first)",
     NUMBER(hand, 0, UINT32_MAX)},
    {"now", FOR_BOTH, "the virtual time at the start (default: the latest of those times)",
     NUMBER(now, 0, UINT32_MAX)},
    {"rbits", FOR_BOTH, "replay these R bits, one vector a tick and page 0 first: 0111,1011",
     TEXT(rbits)},
    {"frame-numbers", FOR_BOTH, "the numbers that a problem gives its frames, such as 2,4,0x60",
     TEXT(frame_numbers)},
    {"cold", FOR_BOTH,
     "count apart the faults that fill a free frame, or each page's first (default: neither)",
     CHOICE(cold, "frames|pages")},

    {"tick", FOR_BOTH,
     "references between clock ticks, in a replay or an exact run; marked: at each |",
     NUMBER(tick, 1, UINT32_MAX), .word = "marked"},
    {"hz", FOR_KERNEL, "clock ticks a second, in any other run (5000 under timer=steady)",
     NUMBER(hz, 19, 10000)},
    {"timer", FOR_KERNEL, "steady: count only what programs execute, so that a run repeats exactly",
     CHOICE(timer, "real|steady")},
    {"disk", FOR_KERNEL, "the swap disk's speed under timer=steady", CHOICE(disk, "ssd|hdd")},
    {"exact", FOR_BOTH, "see every page reference of a program", FLAG(exact)},
    {"loadref", FOR_BOTH, "the R bit of a page just loaded, in a replay or an exact run",
     NUMBER(loadref, 0, 1)},
    {"tau", FOR_BOTH, "the working-set window, in virtual time", NUMBER(tau, 0, UINT32_MAX)},
    {"bits", FOR_BOTH, "the width of the counters of aging and gclock", NUMBER(bits, 1, 32)},
    {"depth", FOR_BOTH, "pages in lru-stack's hardware stack", NUMBER(depth, 0, MAX_FRAMES)},
    {"ties", FOR_BOTH, "which of equal pages lfu, mfu and opt take (default: load; lru for opt)",
     CHOICE(ties, "load|lru|newest")},
    {"pending", FOR_BOTH, "nfu and aging also count the present R bit (default: on for programs)",
     FLAG(pending)},
    {"seed", FOR_BOTH, "fixes every random choice", NUMBER(seed, 0, UINT32_MAX)},

    {"split", FOR_BOTH,
     "each process's fixed share of the frames in a replay: 1:2, equal or proportional",
     TEXT(split)},
    {"replacement", FOR_BOTH, "take victims from any process, or keep each to an equal share",
     CHOICE(replacement, "global|local")},
    {"load-control", FOR_KERNEL, "swap processes out whole when the working sets do not fit",
     FLAG(load_control)},
    {"load-window", FOR_KERNEL, "the virtual time over which load control measures a process",
     NUMBER(load_window, 1, UINT32_MAX)},
    {"load-turn", FOR_KERNEL, "ticks that a process stays in while another waits outside",
     NUMBER(load_turn, 1, UINT32_MAX)},
    {"prepage", FOR_KERNEL, "read a returning process's working set back at once", FLAG(prepage)},
    {"lock-limit", FOR_KERNEL, "frames that mlock may hold, and never more than half of them",
     NUMBER(lock_limit, 0, MAX_FRAMES)},

    {"daemon", FOR_KERNEL, "free frames ahead of need (default: on unless policy= is given)",
     FLAG(daemon)},
    {"readahead", FOR_KERNEL, "the most pages to read ahead (default: 0 if policy= is given)",
     NUMBER(readahead, 0, 1024)},
    {"cluster", FOR_KERNEL, "the most pages in one disk command", NUMBER(cluster, 1, MAX_CLUSTER)},
    {"reads-first", FOR_KERNEL, "has no effect; it is accepted for old command lines",
     FLAG(reads_first)},
    {"skip-zero", FOR_KERNEL, "do not write a page of zeroes (default: as daemon=)",
     FLAG(skip_zero)},
    {"grow-tlb", FOR_KERNEL, "now and then, let QEMU resize its TLB (default: as daemon=)",
     FLAG(grow_tlb)},
    {"swap", FOR_KERNEL, "optional: with no disk, run without swap",
     CHOICE(swap, "required|optional")},
    {"ata", FOR_KERNEL, "how pages cross to the disk (default: DMA where the controller has it)",
     CHOICE(ata, "dma|pio")},
    {"disk-timeout", FOR_KERNEL, "seconds to wait for a disk that does not answer",
     NUMBER(disk_timeout, 1, 3600)},

    {"check", FOR_BOTH, "verify the memory manager's invariants as it runs", FLAG(check)},
    {"table", FOR_BOTH, "print the frame table (auto: for a short string)",
     CHOICE(table, "auto|on|off")},
    {"show", FOR_BOTH, "more rows for that table: any of state,bits,distance,working-set,tlb",
     TEXT(show)},
    {"narrate", FOR_BOTH, "tell each fault in a line, with the policy's reason", FLAG(narrate)},
    {"stop", FOR_KERNEL,
     "the fault that a debugger begins at: first, N, eviction, dirty or 0xADDRESS",
     TEXT(stop_text)},
    {"screen", FOR_KERNEL, "show a live map of the frames on the VGA screen", FLAG(screen)},
    {"speed", FOR_KERNEL, "faults a second on that screen; 0 starts it paused (default: 2 or 20)",
     NUMBER(speed, 0, FULL_SPEED)},

    {"tlb", FOR_ALL, "model a TLB with this many entries", NUMBER(tlb, 0, 1u << 20)},
    {"tlb-ways", FOR_ALL, "the entries in each set of the TLB (default: all of them)",
     NUMBER(tlb_ways, 1, 1u << 20)},
    {"tlb-flush", FOR_ALL, "empty the TLB at each switch of process; off: entries are tagged",
     FLAG(tlb_flush)},
    {"tlb-policy", FOR_ALL, "which TLB entry is replaced", CHOICE(tlb_policy, "lru|fifo")},
    {"tlb-ns", FOR_MODELS, "the time of a TLB look-up", TIME(tlb_ns, SECOND)},
    {"memory-ns", FOR_MODELS, "the time of a memory access", TIME(memory_ns, SECOND)},
    {"levels", FOR_MODELS, "the memory accesses of a walk through the page tables",
     NUMBER(levels, 0, 16)},
    {"fault-ns", FOR_MODELS, "the time to serve a fault (default: it is left out)",
     TIME(fault_ns, UINT32_MAX)},

    {"host", FOR_BOTH | INTERNAL, "keep the output channels apart", FLAG(host)},
    {"events", FOR_BOTH | INTERNAL, "which events to write", CHOICE(events, "off|summary|all")},
    {"choices", FOR_BOTH | INTERNAL, "write what the policy saw at each choice", FLAG(choices)},
    {"debugger", FOR_KERNEL | INTERNAL, "whose commands to suggest at each stop",
     CHOICE(debugger, "bochs|bochs-window|gdb|page")},
    {"record", FOR_KERNEL | INTERNAL, "write the references of an exact run", FLAG(record)},
    {"quick", FOR_KERNEL | INTERNAL, "record approximately after this many references",
     NUMBER(quick, 1, UINT32_MAX)},
    {"record-page", FOR_KERNEL | INTERNAL, "write the recording to the disk, from this page on",
     NUMBER(record_page, 1, 1u << 24)},
    {"future", FOR_KERNEL | INTERNAL, "the packed recording that opt follows", TEXT(future)},
    {"profile", FOR_KERNEL | INTERNAL, "the programs' debugging information", TEXT(profile)},
    {"profile-memory", FOR_KERNEL | INTERNAL, "the bytes of RAM that the profile may use",
     NUMBER(profile_memory, 0, 1u << 30)},
    {"live-input", FOR_KERNEL | INTERNAL, "standard input comes on COM4", FLAG(live_input)},
    {"terminals", FOR_KERNEL | INTERNAL, "which streams are terminals", NUMBER(terminals, 0, 7)},
};

void options_init(void)
{
    options.readahead = 64;
    options.cluster = MAX_CLUSTER;
    options.daemon = true;

    /* Rows that other files registered before main() go after ours. */
    struct option *others = all_options;
    all_options = NULL;
    for (size_t i = 0; i < COUNT_OF(table); i++)
        option_register(&table[i]);
    option_register(others);
}

static enum stop read_stop(const char *text, uint32_t *value)
{
    static const char *const names[] = {
        [STOP_FIRST] = "first", [STOP_EVICTION] = "eviction", [STOP_DIRTY] = "dirty"};
    for (enum stop stop = STOP_FIRST; stop < COUNT_OF(names); stop++)
        if (same_name(text, names[stop]))
            return stop;
    if (!read_number(text, value) || (*value == 0 && !is_hexadecimal(text)))
        bad_input("stop=%.*s is not valid: use first, eviction, dirty, a fault's number (from 1) "
                  "or an address such as 0x10002000",
                  80, text);
    return is_hexadecimal(text) ? STOP_ADDRESS : STOP_NUMBER;
}

static void refuse_contradictions(void)
{
    int workloads = (options.refs != NULL) + (options.trace != NULL) + (options.run.count > 0);
    if (workloads == 0 && !options.rbits)
        bad_input("nothing to run: give refs=7,0,1, trace=FILE or a program");
    if (workloads > 1)
        bad_input("give only one of refs=, trace= and programs to run");
    if (options.rbits && options.run.count)
        bad_input("rbits= is a string to replay, so it cannot go with a program");
    if (options.rbits && options.tick && option_given("tick"))
        bad_input("tick=%u contradicts rbits=, which has a tick after each vector",
                  (unsigned)options.tick);
    if (options.tick == 0 && !is_replay())
        bad_input("tick=marked is for a replay, whose string has the marks");
    static const char *const for_replays[] = {
        "preload",       "preload-r", "preload-loaded", "preload-used", "hand",        "now",
        "frame-numbers", "cold",      "split",          "repeat",       "address-bits"};
    for (size_t i = 0; i < COUNT_OF(for_replays) && !is_replay(); i++)
        if (option_given(for_replays[i]))
            bad_input("%s= is for a replay of refs= or trace=, and not for a program",
                      for_replays[i]);
    if (!is_replay() && options.frames && options.frames < MIN_PROGRAM_FRAMES)
        bad_input("frames=%u is too few for a program, which needs at least %u: one instruction "
                  "can use six pages at once",
                  (unsigned)options.frames, MIN_PROGRAM_FRAMES);
    if (!is_replay() && (options.pagesize || has_reading_options()))
        bad_input("pagesize=, format=, skip= and the columns say how to read a trace; programs "
                  "have 4096-byte pages");
    if (options.profile && is_replay())
        bad_input("profile= is for a program, and not for a replay");
    if (options.state)
        bad_input("the kernel itself reads no state= table: give preload=, or use trap14 run");
    if (options.loadref == 0 && !time_is_references())
        bad_input("loadref=0 needs a replay or exact=on: otherwise the hardware sets R unseen");
    if (option_given("disk") && !time_is_steady())
        bad_input("disk= states a speed in steady time: add timer=steady");
    if (option_given("speed") && !options.screen)
        bad_input("speed= paces the live screen: add --screen window, or screen=on at boot");
    if ((options.quick || options.record_page) && !options.record)
        bad_input("quick= and record-page= are for the recordings that trap14 compare makes");
    if (options.load_control && (options.record || options.future))
        bad_input("load-control=on makes the order of references depend on frames=, so it cannot "
                  "be recorded or followed by opt");
}

void options_settle(bool policy_needs_exact)
{
    if (!is_replay() && (policy_needs_exact || options.record)) {
        if (option_given("exact") && !options.exact)
            bad_input("exact=off contradicts %s, which must see every reference",
                      policy_needs_exact ? options.policy : "--record");
        options.exact = true;
    }
    refuse_contradictions();
    if (options.rbits)
        options.tick = 0;
    options.marked_ticks = options.tick == 0;
    if (options.stop_text)
        options.stop = read_stop(options.stop_text, &options.stop_value);

    /* Whoever names a policy, counts references or steps wants to see the plain scheme. */
    bool plain = option_given("policy") || time_is_references() || options.stop;
    if (plain && !option_given("daemon"))
        options.daemon = false;
    if (plain && !option_given("readahead"))
        options.readahead = 0;
    if (!option_given("skip-zero"))
        options.skip_zero = options.daemon;
    if (!option_given("grow-tlb"))
        options.grow_tlb = options.daemon;
    /* A few references are far too short a time to measure a working set by. */
    if (time_is_references() && !option_given("load-window"))
        options.load_window *= 500;
    if (time_is_references() && !option_given("load-turn"))
        options.load_turn *= 500;
    /* A run whose time is references repeats already. Steady ticks are short, as the bundled
     * programs are. */
    if (time_is_references())
        options.timer = TIMER_REAL;
    if (time_is_steady() && !option_given("hz"))
        options.hz = STEADY_HZ;
    if (time_is_steady() && !option_given("load-window"))
        options.load_window = options.hz / 10;
    if (time_is_steady() && !option_given("load-turn"))
        options.load_turn = options.hz * 2;
    if (!option_given("pending"))
        options.pending = !is_replay();
}
