/* The memory manager's invariants, written out as tests. */
#include "mm/check/invariants.h"
#include "mm/exact/names.h"
#include "mm/file/file.h"
#include "mm/file/mappings.h"
#include "mm/kernel_memory.h"
#include "mm/observe/result.h"
#include "mm/pageout/standby.h"
#include "mm/policy/common/registry.h"
#include "mm/reverse_map.h"
#include "mm/space/directories.h"
#include "mm/space/regions.h"
#include "mm/swap/slots.h"

#define ALWAYS_CHECKED 1000 /* traps */
#define WORK_PER_TRAP  100  /* after those, the average number of entries checked for each trap */

static uint8_t *slot_tally;

void check_start(void)
{
    if (options.check)
        slot_tally = allocate(slots.total + 1, 1);
}

static void tally(slot_t slot)
{
    require(slot != NO_SLOT && slot < slots.end, "swap slot %u is named, but was never given out",
            slot);
    slot_tally[slot]++;
}

static void check_mapping(const struct space *space, uint32_t address, pte_t entry,
                          const struct region *region)
{
    const struct frame *frame = pte_frame(entry);
    frame_t number = frame_number(frame);
    require(number < frame_count, "the PTE of 0x%08x is 0x%08x, which is no frame", address, entry);
    require(frame->state != FRAME_FREE, "frame %u is mapped at 0x%08x but is free", number,
            address);
    require(frame->address == address && (frame->sharers & set_of(space)),
            "process %u maps frame %u at 0x%08x, but the frame table does not say so",
            space->number, number, address);
    if (!(entry & PTE_PRESENT))
        return;
    require(frame->state == FRAME_IN_USE, "frame %u is present at 0x%08x but is not resident",
            number, address);
    require(region->readable, "0x%08x is present, but its region allows no access", address);
    require(!(entry & PTE_WRITABLE) || (region->writable && !frame_is_shared(frame)),
            "frame %u is writable at 0x%08x, but it is shared or its region is read-only", number,
            address);
}

static void check_file_mapping(uint32_t address, pte_t entry, const struct region *region)
{
    const struct frame *frame = pte_frame(entry);
    const struct file *file = file_of_space(frame->file);
    require(frame->state == FRAME_IN_USE, "frame %u is mapped at 0x%08x but is not resident",
            frame_number(frame), address);
    require(file == region->mapped_file &&
                frame->address / PAGE_SIZE == file_page_at(region, address),
            "0x%08x maps frame %u, which holds another page", address, frame_number(frame));
    require(!(entry & PTE_PRESENT) || !(entry & PTE_WRITABLE) ||
                (region->writable && region->shared),
            "a file's frame %u is writable at 0x%08x, in a private or read-only region",
            frame_number(frame), address);
}

static void check_space(const struct space *space, const struct region *region)
{
    for_each_pte (pte, address, space, 0, KERNEL_BASE) {
        while (region && region->end <= address)
            region = region->next;
        require(region && region->start <= address, "0x%08x has the PTE 0x%08x but is in no region",
                address, *pte);
        if (maps_file_page(space, *pte))
            check_file_mapping(address, *pte, region);
        else if (pte_frame(*pte))
            check_mapping(space, address, *pte, region);
        else if (*pte & PTE_SWAPPED)
            tally(*pte >> PAGE_SHIFT);
        else
            require(*pte == PTE_USED || region->unpaged,
                    "the PTE of 0x%08x is 0x%08x, which is "
                    "neither empty, present, hidden nor swapped",
                    address, *pte);
    }
}

static void check_frame(const struct frame *frame)
{
    frame_t number = frame_number(frame);
    for_each_sharer (space, frame) {
        const pte_t *pte = space->directory ? frame_pte(frame, space) : NULL;
        require(pte && pte_frame(*pte) == frame,
                "frame %u lists process %u, which does not map it "
                "at 0x%08x",
                number, space->number, frame->address);
    }
    if (frame->slot)
        tally(frame->slot);
    if (frame->state == FRAME_IN_USE)
        require(frame->sharers & set_of(frame->owner), "frame %u is not mapped by its owner",
                number);
    else
        require(!frame->lockers, "frame %u is locked but not resident", number);
    require((frame->state == FRAME_STANDBY) == is_on_standby_list(frame),
            "frame %u is on a standby list or on standby, but not both", number);
    if (frame->state == FRAME_STANDBY)
        require(frame->transfer || (frame->sharers && !is_modified(frame)),
                "frame %u is on standby, but it is modified or nobody's", number);
}

static void check_frames(void)
{
    uint32_t free = frame_count - frames_ever_used, resident = 0, owned = 0;
    for (const struct frame *frame = frames; frame < frames + frames_ever_used; frame++) {
        check_frame(frame);
        free += frame->state == FRAME_FREE;
        resident += frame->state == FRAME_IN_USE;
    }
    for_each_space (space)
        owned += space->resident;
    for_each_file (file)
        owned += file->space.resident;
    require(free == free_frame_count, "%u frames are free, but the count is %u", free,
            free_frame_count);
    require(resident == counts.resident && resident == owned,
            "%u frames are resident, but the count is %u and the processes own %u", resident,
            counts.resident, owned);
}

static void check_slots(void)
{
    for (slot_t slot = 1; slot < slots.end; slot++) {
        unsigned users = slot_users(slot) == SLOT_RETIRED ? 0 : slot_users(slot);
        require(users == slot_tally[slot],
                "swap slot %u counts %u users, but %u PTEs and frames "
                "name it",
                slot, users, slot_tally[slot]);
        slot_tally[slot] = 0;
    }
}

static void check_everything(void)
{
    for_each_space (space)
        check_space(space, space->regions);
    for_each_file (file)
        check_space(&file->space, &file->at_first);
    check_frames();
    check_slots();
    POLICY_HOOK(check);
}

void check_now_and_then(void)
{
    static uint32_t traps, credit;
    uint32_t work = kernel_pages_in_use * TABLE_ENTRIES + 20 * frames_ever_used + 4 * slots.end;
    credit += WORK_PER_TRAP;
    if (traps < ALWAYS_CHECKED)
        traps++;
    else if (credit < work)
        return;
    credit = 0;
    check_everything();
}

void check_for_leaks(void)
{
    check_everything();
    require(free_frame_count == frame_count, "%u frames have leaked",
            frame_count - free_frame_count);
    require(kernel_pages_in_use == name_table_pages, "%u page tables or files have leaked",
            kernel_pages_in_use - name_table_pages);
    require(regions_in_use == 0, "%u regions have leaked", regions_in_use);
    require(slots.free + slots.retired == slots.total, "%u swap slots have leaked",
            slots.total - slots.free - slots.retired);
}
