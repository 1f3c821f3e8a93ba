/* The calls on descriptors that move no data. */
#include "kernel/syscall/calls.h"

enum whence {
    SEEK_SET,
    SEEK_CUR,
    SEEK_END,
};

enum fcntl_command {
    F_DUPFD,
    F_GETFD,
    F_SETFD,
    F_GETFL,
    F_SETFL,
    F_DUPFD_CLOEXEC = 1030,
};

int32_t sys_close(const uint32_t *argument)
{
    if (!descriptor_get(&current_process->descriptors, argument[0]))
        return -EBADF;
    descriptor_close(&current_process->descriptors, argument[0]);
    return 0;
}

static int32_t move_position(struct open_file *open, int64_t offset, uint32_t whence)
{
    if (offset > INT32_MAX)
        return -EINVAL;
    if (whence == SEEK_CUR)
        offset += open->position;
    else if (whence == SEEK_END && open->node.file)
        offset += open->node.file->size;
    if (offset < 0 || offset > INT32_MAX)
        return -EINVAL;
    open->position = (uint32_t)offset;
    return (int32_t)offset;
}

static int32_t seek(struct open_file *open, int64_t offset, uint32_t whence)
{
    if (!open || !can_seek(open))
        return open ? -ESPIPE : -EBADF;
    if (whence > SEEK_END)
        return -EINVAL;
    if (open->node.kind == NODE_NULL || open->node.kind == NODE_ZERO)
        return 0;
    if (!open->node.file)
        return move_position(open, offset, whence);

    /* Another process may be asleep in the middle of a read or a write. The position and the size
     * are not final until it has finished. */
    if (!process_lock(&open->node.file->lock))
        return -EINTR;
    int32_t position = move_position(open, offset, whence);
    lock_release(&open->node.file->lock);
    return position;
}

int32_t sys_lseek(const uint32_t *argument)
{
    return seek(opened(argument[0]), (int32_t)argument[1], argument[2]);
}

int32_t sys_llseek(const uint32_t *argument)
{
    int64_t position =
        seek(opened(argument[0]), join_halves(argument[2], argument[1]), argument[4]);
    return position < 0 ? (int32_t)position : give_user(argument[3], &position, sizeof position);
}

/* A program passes back what F_GETFL gave it, so the flags that only open() can set may appear. */
static int32_t set_flags(struct open_file *open, uint32_t flags)
{
    const uint32_t changeable = O_APPEND | O_NONBLOCK | O_NOATIME;
    if (open->flags & O_PATH)
        return -EBADF;
    if (flags & (O_ASYNC | O_DIRECT))
        return -EINVAL;
    open->flags = (open->flags & ~changeable) | (flags & changeable);
    return 0;
}

int32_t sys_fcntl64(const uint32_t *argument)
{
    struct descriptors *table = &current_process->descriptors;
    struct open_file *open = descriptor_get(table, argument[0]);
    if (!open)
        return -EBADF;
    switch (argument[1]) {
    case F_DUPFD:
    case F_DUPFD_CLOEXEC: {
        int number = descriptor_share(table, open, argument[2]);
        if (number < 0)
            return argument[2] < MAX_DESCRIPTORS ? -EMFILE : -EINVAL;
        table->close_on_exec[number] = argument[1] == F_DUPFD_CLOEXEC;
        return number;
    }
    case F_GETFD:
        return table->close_on_exec[argument[0]];
    case F_SETFD:
        table->close_on_exec[argument[0]] = argument[2] & 1;
        return 0;
    case F_GETFL:
        return (int32_t)open->flags;
    case F_SETFL:
        return set_flags(open, argument[2]);
    default:
        return -EINVAL;
    }
}

int32_t sys_dup(const uint32_t *argument)
{
    return sys_fcntl64((const uint32_t[]){argument[0], F_DUPFD, 0});
}

int32_t sys_dup2(const uint32_t *argument)
{
    struct open_file *open = descriptor_get(&current_process->descriptors, argument[0]);
    if (!open || argument[1] >= MAX_DESCRIPTORS)
        return -EBADF;
    if (argument[0] == argument[1])
        return (int32_t)argument[1];
    descriptor_close(&current_process->descriptors, argument[1]);
    return descriptor_share(&current_process->descriptors, open, argument[1]);
}

int32_t sys_dup3(const uint32_t *argument)
{
    if (argument[0] == argument[1] || (argument[2] & ~O_CLOEXEC))
        return -EINVAL;
    int32_t number = sys_dup2(argument);
    if (number >= 0)
        current_process->descriptors.close_on_exec[number] = argument[2];
    return number;
}

int32_t sys_ioctl(const uint32_t *argument)
{
    const struct open_file *open = opened(argument[0]);
    if (!open || open->node.kind != NODE_STREAM)
        return open ? -ENOTTY : -EBADF;
    return stream_ioctl(open->node.stream, argument[1], argument[2]);
}
