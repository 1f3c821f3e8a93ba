/* set_thread_area: a program's own data segment, through which %gs finds thread-local storage. */
#include "kernel/syscall/calls.h"

#define ANY_ENTRY UINT32_MAX

struct user_descriptor {
    uint32_t entry, base, limit, flags;
};

enum user_descriptor_flags {
    IS_32_BIT = 0x01,
    EXPANDS_DOWN = 0x02,
    IS_CODE = 0x04,
    READ_ONLY = 0x08,
    LIMIT_IN_PAGES = 0x10,
    NOT_PRESENT = 0x20,
    KNOWN_FLAGS = 0x7f,
};

static uint64_t make_descriptor(const struct user_descriptor *wanted)
{
    uint32_t flags = SEGMENT_DATA | SEGMENT_RING_3;
    flags |= wanted->flags & READ_ONLY ? 0 : SEGMENT_WRITABLE;
    flags |= wanted->flags & EXPANDS_DOWN ? SEGMENT_EXPANDS_DOWN : 0;
    flags |= wanted->flags & LIMIT_IN_PAGES ? SEGMENT_LIMIT_IN_PAGES : 0;
    return segment_descriptor(wanted->base, wanted->limit, flags);
}

/* The return to ring 3 reloads every segment register. If a register's descriptor is no longer
 * valid for it, that would fault while still in the kernel. */
static void forget_selector(struct trap_frame *trap, uint32_t entry, bool emptied)
{
    uint32_t *data_registers[] = {&trap->ds, &trap->es, &trap->fs, &trap->gs};
    for (size_t i = 0; emptied && i < COUNT_OF(data_registers); i++)
        if ((uint16_t)*data_registers[i] / 8 == entry)
            *data_registers[i] = 0;
    if ((uint16_t)trap->ss / 8 == entry)
        trap->ss = USER_DATA;
}

int32_t sys_set_thread_area(const uint32_t *argument)
{
    uint64_t *tls = current_process->tls;
    struct user_descriptor wanted;
    if (!copy_from_user(&wanted, argument[0], sizeof wanted))
        return -EFAULT;
    uint32_t flags = wanted.flags & KNOWN_FLAGS;
    bool empty = !wanted.base && !wanted.limit && (!flags || flags == (READ_ONLY | NOT_PRESENT));
    if (!empty && (flags & (IS_32_BIT | IS_CODE | NOT_PRESENT)) != IS_32_BIT)
        return -EINVAL;

    uint32_t index = wanted.entry - FIRST_TLS_ENTRY;
    if (wanted.entry == ANY_ENTRY) {
        for (index = 0; index < TLS_ENTRIES && tls[index];)
            index++;
        if (index == TLS_ENTRIES)
            return -ESRCH;
        wanted.entry = FIRST_TLS_ENTRY + index;
        if (give_user(argument[0], &wanted.entry, sizeof wanted.entry))
            return -EFAULT;
    }
    if (index >= TLS_ENTRIES)
        return -EINVAL;

    tls[index] = empty ? 0 : make_descriptor(&wanted);
    forget_selector(current_process->trap, wanted.entry, empty);
    process_load_tls();
    return 0;
}
