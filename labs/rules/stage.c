/* The rules run on the boot thread, which takes each process's part in turn. */
#include "labs/rules/stage.h"
#include "kernel/cpu/user_copy.h"
#include "mm/pinning/pins.h"
#include "mm/space/directories.h"
#include "mm/space/operations.h"
#include "mm/swap/queue.h"

#define MOST_TRAPS 4 /* for one access */

void (*meanwhile)(void);

static void fail_the_copy(struct trap_frame *trap)
{
    require(trap->eip == (uint32_t)user_copy_instruction,
            "the kernel's own access to 0x%08x faulted, at instruction 0x%08x", read_cr2(),
            trap->eip);
    trap->eip = (uint32_t)user_copy_failed;
}

static void create(struct space *space)
{
    memory_create(space);
    region_add(space, (struct region){DATA, DATA + DATA_PAGES * PAGE_SIZE, true, true});
    find_or_make_pte(space->directory, DATA);
}

void new_scene(void)
{
    trap_register(TRAP_PAGE_FAULT, fail_the_copy);
    meanwhile = NULL;
    for (struct space *space = THIRD; space >= FIRST; space--) {
        if (space->directory)
            memory_destroy(space);
        create(space);
    }
    space_activate(FIRST);
}

void new_large_scene(void)
{
    const uint32_t taken = 1 << 16, spare = 400;
    if (frame_count < taken + spare || slots.total < taken + spare)
        bad_input("these rules need at least %u frames, and as many slots", taken + spare);
    new_scene();
    create(LAST);
    for (uint32_t i = 0; i < taken; i++) {
        frame_allocate();
        slot_allocate();
    }
}

pte_t pte_at(const struct space *space, uint32_t address)
{
    const pte_t *pte = find_pte(space->directory, address);
    return pte ? *pte : 0;
}

bool mmu_allows(uint32_t address, bool write)
{
    uint8_t byte;
    return copy_from_user(&byte, address, 1) && (!write || copy_to_user(address, &byte, 1));
}

enum fault_result access_page(struct space *space, uint32_t address, bool write)
{
    if (space != current_space)
        space_activate(space);
    enum fault_result result = FAULT_HANDLED;
    for (unsigned traps = 0; result == FAULT_HANDLED && !mmu_allows(address, write); traps++) {
        expect(traps < MOST_TRAPS, "The %s 0x%08x traps again and again. Its PTE is 0x%08x.",
               write ? "write to" : "read of", address, pte_at(space, address));
        static const struct trap_frame same_instruction;
        struct fault fault = {&same_instruction, space, address, write, KERNEL_BASE};
        result = handle_page_fault(&fault);
    }
    unpin_frames(space);
    return result;
}

struct frame *use_page(struct space *space, uint32_t address, bool write)
{
    enum fault_result result = access_page(space, address, write);
    expect(result == FAULT_HANDLED, "The %s 0x%08x failed, with the fault_result %u.",
           write ? "write to" : "read of", address, result);
    return pte_frame(pte_at(space, address));
}

void paint(struct frame *frame, uint32_t colour)
{
    for (uint32_t i = 0; i < PAGE_SIZE / 4; i++)
        ((uint32_t *)frame_contents(frame))[i] = colour + i;
}

bool is_painted(const struct frame *frame, uint32_t colour)
{
    for (uint32_t i = 0; i < PAGE_SIZE / 4; i++)
        if (((uint32_t *)frame_contents(frame))[i] != colour + i)
            return false;
    return true;
}

static void let_others_run(void)
{
    void (*others)(void) = meanwhile;
    meanwhile = NULL;
    if (others)
        others();
}

SPY(void, wait_for_frame, struct frame *frame)
{
    if (meanwhile)
        let_others_run();
    else
        real_wait_for_frame(frame);
}

SPY(void, wait_for_any_frame, void)
{
    if (meanwhile)
        let_others_run();
    else
        real_wait_for_any_frame();
}

static bool next_write_fails;

SPY(void, transfer_ended, struct frame *frame)
{
    if (next_write_fails) {
        next_write_fails = false;
        slot_release(frame->slot);
        frame->slot = NO_SLOT;
        frame->modified = true;
        frame->failures = 1;
    }
    real_transfer_ended(frame);
}

void fail_next_write(void)
{
    next_write_fails = true;
}
