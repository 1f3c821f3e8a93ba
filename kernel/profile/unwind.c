/* Walks up the program's stack, one call at a time, until it comes to the program's own code. */
#include "kernel/profile/unwind.h"
#include "kernel/process.h"
#include "kernel/profile/peek.h"

#define MOST_CALLS  256
#define MOST_UNTOLD 3 /* words */
#define WORD        4

/* The first bytes of some instructions (SDM 2, appendix A). */
#define PUSH_EBP     0x55
#define RETURN       0xc3
#define INDIRECT     0xff
#define JUMP_THROUGH 0x25 /* after INDIRECT, as in the procedure linkage table */

struct registers {
    uint32_t eip, esp, ebp;
};

/* For code that has no rule. Its frame pointer is valid, except at its very start and end. */
static struct frame_row guess_frame(uint32_t eip, bool is_innermost)
{
    uint8_t next = peek_code(eip);
    bool jumps = next == INDIRECT && peek_code(eip + 1) == JUMP_THROUGH;
    if (is_innermost && (next == PUSH_EBP || next == RETURN || jumps))
        return (struct frame_row){.base = BASE_ESP, .end = WORD};
    if (is_innermost && peek_code(eip - 1) == PUSH_EBP)
        return (struct frame_row){.base = BASE_ESP, .end = 2 * WORD};
    return (struct frame_row){.base = BASE_EBP, .end = 2 * WORD, .saved_ebp = -2 * WORD};
}

/* Assembly code may push words that its rules do not mention, as glibc's memcpy does. So this looks
 * a little further if the word at the frame's end is no address of code. */
static bool find_return_address(uint32_t *frame_end, uint32_t *address)
{
    for (unsigned skipped = 0; skipped <= MOST_UNTOLD; skipped++, *frame_end += WORD) {
        const struct region *region =
            peek(*frame_end - WORD, address) ? region_at(current_space, *address) : NULL;
        if (region && region->executable)
            return true;
    }
    return false;
}

/* Changes the registers to the caller's. Returns false if there is no caller, or it is unknown. */
static bool go_to_caller(const struct debug_program *program, struct registers *at,
                         bool is_innermost)
{
    const struct frame_row *row = frame_at(program, at->eip);
    struct frame_row frame =
        row && row->base != BASE_UNKNOWN ? *row : guess_frame(at->eip, is_innermost);
    uint32_t end = (frame.base == BASE_ESP ? at->esp : at->ebp) + (uint32_t)frame.end;
    if (frame.base == BASE_OUTERMOST || end <= at->esp || !find_return_address(&end, &at->eip))
        return false;
    at->eip--; /* a return address is just past its call, and may belong to the next line */
    at->esp = end;
    return !frame.saved_ebp || peek(end + (uint32_t)frame.saved_ebp, &at->ebp);
}

line_t responsible_line(const struct debug_program *program)
{
    if (!program || program->code.count == 0)
        return NO_LINE;
    const struct trap_frame *trap = current_process->trap;
    struct registers at = {trap->eip, trap->esp, trap->ebp};
    if (trap->number == TRAP_SYSTEM_CALL)
        at.eip--; /* it is past the int instruction */
    for (unsigned calls = 0; calls < MOST_CALLS; calls++) {
        line_t line = line_at(program, at.eip);
        if (line != NO_LINE || !go_to_caller(program, &at, calls == 0))
            return line;
    }
    return NO_LINE;
}
