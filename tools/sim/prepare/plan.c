/* Chooses the machine for a prepared run. One run may be planned many times, as when it is
 * compared under several policies. */
#include "lib/notice.h"
#include "lib/output.h"
#include "mm/policy/common/registry.h"
#include "tools/sim/prepare/page_options.h"
#include "tools/sim/prepare/prepare.h"
#include "tools/sim/prepare/reply.h"
#include "tools/sim/words.h"

#define MIB  (1ull << 20)
#define PAGE 4096

#define USUAL_MEMORY_MIB 128
#define MOST_MEMORY_MIB  1024
#define MEMORY_STEP_MIB  64
#define KERNEL_MIB       8 /* and a sixteenth of RAM */
#define MOST_FRAMES_MIB                                                                            \
    96 /* beyond this it is frames= that needs the RAM, and the user decides                       \
        */
#define USUAL_SWAP_MIB 256

/* A recording is the same whatever these say, and some would slow it down. */
#define NOT_FOR_RECORDING                                                                          \
    "policy events record narrate table check stop screen speed timer disk "                       \
    "tlb tlb-ways tlb-policy tlb-flush"

static uint64_t enough_memory(uint64_t module_bytes, uint64_t references)
{
    uint64_t frames = options.frames ? (uint64_t)options.frames * PAGE : UINT64_MAX;
    uint64_t needed = KERNEL_MIB * MIB + module_bytes + MIN(frames, MOST_FRAMES_MIB * MIB);
    if (policy->needs_future)
        needed += references * sizeof(uint32_t); /* the table of next uses */
    uint64_t step = MEMORY_STEP_MIB * MIB, steps = (needed * 16 / 15 + step - 1) / step;
    return MAX(USUAL_MEMORY_MIB, MIN(steps * MEMORY_STEP_MIB, MOST_MEMORY_MIB));
}

/* The disk is a sparse file, so there is no need to be exact. Programs tend to copy their input. */
static uint64_t enough_swap(uint64_t module_bytes, uint64_t pages)
{
    uint64_t dirtied = is_replay() ? pages * PAGE : 2 * module_bytes;
    return MAX(USUAL_SWAP_MIB, 2 * dirtied / MIB);
}

static void ignore(const char *message)
{
    (void)message;
}

void plan_machine(uint64_t module_bytes, uint64_t references, uint64_t pages, char **arguments)
{
    bool is_for_page = take_page_flag(&arguments);
    notice_handler = ignore; /* they were given when the run was prepared */
    read_options(arguments, FOR_KERNEL);

    /* A run whose time is its references repeats already, and is quicker without steady time. */
    reply_words_without(arguments, new_text("%s %s", time_is_references() ? "timer disk" : "",
                                            is_for_page ? "stop" : ""));
    if (is_for_page)
        reply_page_words();
    reply_number("memory", enough_memory(module_bytes, references));
    reply_number("swap", enough_swap(module_bytes, pages));
}

void plan_recording(char **words)
{
    reply_words_without(words, NOT_FOR_RECORDING);
    reply("word", "policy=lru");
    reply("word", "record=on");
}
