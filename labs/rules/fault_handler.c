/* Lab 2. */
#include "labs/rules/harness.h"
#include "lib/string.h"
#include "mm/fault.h"
#include "mm/kernel_memory.h"
#include "mm/space/regions.h"

#define HEAP     0x10000000u /* two pages, and then likewise the next two */
#define READABLE 0x20000000u
#define SHUT     0x30000000u
#define STACK    (KERNEL_BASE - 4 * PAGE_SIZE)
#define FAR_DOWN (STACK_LIMIT - 2 * STACK_GUARD)

static const char *const results[] = {"FAULT_HANDLED", "FAULT_NOT_MAPPED", "FAULT_STACK_OVERFLOW",
                                      "FAULT_FORBIDDEN", "FAULT_NO_MEMORY"};

static const struct region usual_stack = {STACK, KERNEL_BASE, .readable = true, .writable = true,
                                          .stack = true};
static bool out_of_regions;

SPY(bool, region_add, struct space *space, struct region region)
{
    return !out_of_regions && real_region_add(space, region);
}

static void lay_out(struct space *space, struct region stack)
{
    regions_remove(space, 0, KERNEL_BASE);
    real_region_add(space, (struct region){HEAP, HEAP + 2 * PAGE_SIZE, true, true});
    real_region_add(space, (struct region){READABLE, READABLE + 2 * PAGE_SIZE, true, false});
    real_region_add(space, (struct region){SHUT, SHUT + 2 * PAGE_SIZE, false, false});
    real_region_add(space, stack);
}

static void expect_growth(const struct space *space, const struct region *stack, uint32_t lowest)
{
    const struct region *first = region_from(space, SHUT + 2 * PAGE_SIZE);
    expect(first && first->start == lowest, "The stack should now start at 0x%08x, not at 0x%08x.",
           lowest, first ? first->start : 0);
    expect(range_is_mapped(space, lowest, KERNEL_BASE), "It left a hole in the stack.");
    for_each_region (part, space, lowest, KERNEL_BASE) {
        expect(part->start < part->end &&
                   part->end <= (part->next ? part->next->start : KERNEL_BASE),
               "The region from 0x%08x to 0x%08x is empty, or overlaps the next.", part->start,
               part->end);
        expect(part->stack && part->readable == stack->readable &&
                   part->writable == stack->writable && part->executable == stack->executable,
               "The new pages do not have the stack's flags.");
        expect(!part->locked || part->start >= STACK, "The new pages are locked.");
    }
    expect(region_at(space, STACK)->locked == stack->locked, "The old pages' lock has changed.");
}

static void try_in(struct region stack, const char *what, uint32_t address, bool write,
                   uint32_t stack_pointer, enum fault_result expected)
{
    /* As in a system call, the trap's own registers are not the program's. */
    static const struct trap_frame trap = {.esp = KERNEL_BASE};
    struct space *space = &spaces[1];
    lay_out(space, stack);
    bool grows = address > SHUT + TABLE_SPAN && address < STACK &&
                 (expected == FAULT_HANDLED || expected == FAULT_FORBIDDEN);

    trying("find_region() for a %s %s (address 0x%08x, stack pointer 0x%08x).",
           write ? "write" : "read", what, address, stack_pointer);
    struct fault fault = {&trap, space, address, write, stack_pointer, page_down(address)};
    enum fault_result got = find_region(&fault);
    expect(got == expected, "It returned %s, and not %s.",
           got < COUNT_OF(results) ? results[got] : "something else", results[expected]);
    if (got == FAULT_HANDLED || got == FAULT_FORBIDDEN)
        expect(fault.region && fault.region == region_at(space, address),
               "fault->region is not the region that now holds the address.");
    if (!grows || got == FAULT_HANDLED)
        expect_growth(space, &stack, grows ? page_down(address) : STACK);
    expect(address >= SHUT + TABLE_SPAN || got != FAULT_NOT_MAPPED || !region_at(space, address),
           "It added a region.");
}

static void try(const char *what, uint32_t address, uint32_t stack_pointer,
                enum fault_result expected)
{
    try_in(usual_stack, what, address, false, stack_pointer, expected);
    try_in(usual_stack, what, address, true, stack_pointer, expected);
}

RULES(growth)
{
    const uint32_t below = STACK - 3 * PAGE_SIZE;
    try("in the stack, far below its pointer", STACK, KERNEL_BASE - 4, FAULT_HANDLED);
    try("just below the stack", STACK - 1, STACK, FAULT_HANDLED);
    try("at the stack pointer, some pages down", below + 8, below + 8, FAULT_HANDLED);
    try("above the stack pointer", below + PAGE_SIZE + 5, below, FAULT_HANDLED);
    try("exactly STACK_SLACK below the stack pointer", below - STACK_SLACK, below, FAULT_HANDLED);
    try("exactly at STACK_LIMIT", STACK_LIMIT, STACK_LIMIT, FAULT_HANDLED);
    try("above a stack pointer that is past STACK_LIMIT", STACK_LIMIT, FAR_DOWN, FAULT_HANDLED);

    struct region unusual = usual_stack;
    unusual.locked = unusual.executable = true;
    try_in(unusual, "below a locked, executable stack", below, true, below, FAULT_HANDLED);

    out_of_regions = true;
    for (unsigned write = 0; write < 2; write++) {
        trying("a %s below the stack, when region_add() has no room.", write ? "write" : "read");
        struct space *space = &spaces[1];
        lay_out(space, usual_stack);
        struct fault fault = {NULL, space, below, write, below, below};
        enum fault_result got = find_region(&fault);
        expect(got == FAULT_NO_MEMORY || (got == FAULT_HANDLED && region_at(space, below)),
               "The stack has not grown, and find_region() did not return FAULT_NO_MEMORY.");
    }
}

RULES(strays)
{
    const uint32_t below = STACK - 3 * PAGE_SIZE + 0x800, guard = STACK_LIMIT - STACK_GUARD;
    try("one byte more than STACK_SLACK below the stack pointer", below - STACK_SLACK - 1, below,
        FAULT_NOT_MAPPED);
    try("one byte below STACK_LIMIT", STACK_LIMIT - 1, STACK_LIMIT, FAULT_STACK_OVERFLOW);
    try("exactly STACK_GUARD below STACK_LIMIT", guard, guard, FAULT_STACK_OVERFLOW);
    try("one byte more than STACK_GUARD below STACK_LIMIT", guard - 1, guard, FAULT_NOT_MAPPED);
    try("below STACK_LIMIT, and far below the stack pointer", STACK_LIMIT - 1, STACK,
        FAULT_NOT_MAPPED);
    try("at the stack pointer, just below the heap", HEAP - 1, HEAP - 1, FAULT_NOT_MAPPED);
    try("just past the heap", HEAP + 2 * PAGE_SIZE, STACK, FAULT_NOT_MAPPED);
    try("through a null pointer", 0, STACK, FAULT_NOT_MAPPED);
    try("at KERNEL_BASE", KERNEL_BASE, STACK, FAULT_NOT_MAPPED);
    try("at the last address of all", UINT32_MAX, STACK, FAULT_NOT_MAPPED);

    struct space *space = &spaces[1];
    lay_out(space, usual_stack);
    real_region_add(space,
                    (struct region){STACK - 8 * PAGE_SIZE, STACK - 7 * PAGE_SIZE, true, true});
    trying("find_region() at the stack pointer, with a mapping between it and the stack.");
    uint32_t address = STACK - 9 * PAGE_SIZE;
    struct fault fault = {NULL, space, address, true, address, address};
    expect(find_region(&fault) == FAULT_NOT_MAPPED, "It did not return FAULT_NOT_MAPPED.");
}

RULES(protection)
{
    try("of the heap's first byte", HEAP, STACK, FAULT_HANDLED);
    try("of the heap's last byte", HEAP + 2 * PAGE_SIZE - 1, STACK, FAULT_HANDLED);
    try_in(usual_stack, "of a read-only region", READABLE, false, STACK, FAULT_HANDLED);
    try_in(usual_stack, "to a read-only region", READABLE, true, STACK, FAULT_FORBIDDEN);
    try("in a region that allows neither", SHUT, STACK, FAULT_FORBIDDEN);

    struct region read_only = usual_stack;
    read_only.writable = false;
    try_in(read_only, "just below a read-only stack", STACK - 1, true, STACK, FAULT_FORBIDDEN);
}

/* Only the part of the file that starts at this page exists. Wrong offsets find other bytes. */
static void try_fill(uint32_t file_size, uint32_t page)
{
    static _Alignas(PAGE_SIZE) uint8_t file[2 * PAGE_SIZE], frames_around[3 * PAGE_SIZE];
    for (uint32_t i = 0; i < sizeof file; i++)
        file[i] = (uint8_t)(1 + (page + i) % 199);
    memset(frames_around, 0xee, sizeof frames_around);

    trying("fill_page() for page %u of a region that has %u bytes of a file.", page, file_size);
    const uint8_t *start = (const uint8_t *)((uint32_t)file - page * PAGE_SIZE);
    const struct region region = {HEAP, HEAP + 0x30000 * PAGE_SIZE,
                                  .file = file_size ? start : NULL, .file_size = file_size};
    uint8_t *contents = frames_around + PAGE_SIZE;
    fill_page(contents, &region, HEAP + page * PAGE_SIZE);
    for (uint32_t i = 0, offset = page * PAGE_SIZE; i < PAGE_SIZE; i++, offset++) {
        expect(contents[i] != 0xee, "Byte %u still holds what the frame held before.", i);
        if (offset < file_size)
            expect(contents[i] == file[i], "Byte %u is not byte %u of the file.", i, offset);
        else
            expect(contents[i] == 0, "Byte %u lies past the file's end, but is not zero.", i);
        expect(frames_around[i] == 0xee && contents[PAGE_SIZE + i] == 0xee,
               "It wrote outside the page.");
    }
}

RULES(zeroes)
{
    try_fill(0, 0);
    try_fill(0, 3);
}

RULES(file_bytes)
{
    static const uint32_t sizes[] = {1, 4095, 4096, 4097, 8191, 8192, 10000};
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        for (uint32_t page = 0; page < 4; page++)
            try_fill(sizes[i], page);

    /* An offset, a page's number or the length that is left may need more than 8 or 16 bits. */
    for (uint32_t pages = 16; pages <= 0x10000; pages *= 16) {
        try_fill(100, pages);
        try_fill(pages * PAGE_SIZE + 100, 0);
        try_fill(pages * PAGE_SIZE + 100, pages);
        try_fill((pages + 2) * PAGE_SIZE, pages + 1);
    }
}
