/* The calls that read and change what an open file holds. */
#include "kernel/syscall/calls.h"
#include "kernel/time/timers.h"
#include "mm/file/sync.h"
#include "mm/file/transfer.h"

#define MAX_IOVECS 1024

struct iovec {
    uint32_t start, size;
};

/* What one call asks to read or write: a single buffer, or the parts that a vector describes. */
struct request {
    bool writes, is_vector;
    uint32_t count;
    uint32_t vector; /* the address of the program's array of iovecs */
    struct iovec only_part;
    uint32_t size; /* of all the parts together */
};

static const int32_t errors[] = {
    [FILE_BAD_BUFFER] = -EFAULT, [FILE_DISK_FULL] = -ENOSPC, [FILE_DISK_ERROR] = -EIO};

static int32_t read_zeroes(uint32_t to, uint32_t size)
{
    static const uint8_t zeroes[512];
    for (uint32_t done = 0, piece; done < size; done += piece) {
        piece = MIN(size - done, sizeof zeroes - (to + done) % sizeof zeroes);
        if (!copy_to_user(to + done, zeroes, piece))
            return done ? (int32_t)done : -EFAULT;
    }
    return (int32_t)size;
}

/* Both move *position on by the bytes that they return. */
static int32_t read_part(struct open_file *open, uint32_t *position, struct iovec part)
{
    if (open->node.kind == NODE_STREAM)
        return stream_read(part.start, part.size);
    if (open->node.kind == NODE_PIPE)
        return pipe_read(open->node.pipe, part.start, part.size);
    if (open->node.kind == NODE_PROC) {
        int32_t given = proc_read(open->node.proc, *position, part.start, part.size);
        *position += (uint32_t)MAX(given, 0);
        return given;
    }
    if (!open->node.file)
        return open->node.kind == NODE_FOLDER ? -EISDIR
               : open->node.kind == NODE_ZERO ? read_zeroes(part.start, part.size)
                                              : 0;

    uint32_t done;
    enum file_outcome outcome = file_read(open->node.file, *position, part.start, part.size, &done);
    *position += done;
    return done ? (int32_t)done : errors[outcome];
}

static int32_t write_part(struct open_file *open, uint32_t *position, struct iovec part)
{
    if (open->node.kind == NODE_STREAM)
        return stream_write(open->node.stream, part.start, part.size);
    if (open->node.kind == NODE_PIPE)
        return pipe_write(open->node.pipe, part.start, part.size);
    if (!open->node.file || part.size == 0)
        return (int32_t)part.size;

    uint32_t start = open->flags & O_APPEND ? open->node.file->size : *position, done;
    if (start >= MAX_FILE_SIZE)
        return -EFBIG;
    enum file_outcome outcome = file_write(open->node.file, start, part.start,
                                           MIN(part.size, MAX_FILE_SIZE - start), &done);
    if (done)
        *position = start + done;
    if (done && (open->flags & O_SYNC) &&
        !file_sync(open->node.file, start / PAGE_SIZE, page_up(start + done) / PAGE_SIZE))
        return -EIO;
    return done ? (int32_t)done : errors[outcome];
}

/* Returns 0, or an error if the program's description of this part is bad. */
static int32_t get_part(const struct request *request, uint32_t number, struct iovec *part)
{
    *part = request->only_part;
    if (request->is_vector &&
        !copy_from_user(part, request->vector + number * sizeof *part, sizeof *part))
        return -EFAULT;
    if (request->is_vector && part->size > INT32_MAX)
        return -EINVAL;
    return is_user_range(part->start, part->size) ? 0 : -EFAULT;
}

/* Leaves out the first `skip` bytes, which have been transferred already. */
static int32_t transfer_parts(struct open_file *open, uint32_t *position,
                              const struct request *request, uint32_t skip)
{
    uint32_t total = 0, left = request->size - skip;
    for (uint32_t i = 0; i < request->count; i++) {
        struct iovec part;
        int32_t result = get_part(request, i, &part);
        uint32_t skipped = MIN(skip, part.size);
        skip -= skipped;
        part = (struct iovec){part.start + skipped, MIN(part.size - skipped, left - total)};
        if (result == 0)
            result = (request->writes ? write_part : read_part)(open, position, part);
        if (result < 0)
            return total ? (int32_t)total : result;
        total += (uint32_t)result;
        bool next_would_wait = result && open->node.kind == NODE_STREAM && !request->writes;
        if ((uint32_t)result < part.size || next_would_wait)
            break;
    }
    return (int32_t)total;
}

/* Copying can sleep. So the lock is kept for all the parts, or another process's bytes could land
 * between two of them. Standard output and standard error often lead to one place, and share a
 * lock.
 */
static struct sleep_lock *lock_for(const struct open_file *open)
{
    static struct sleep_lock input_lock, output_lock;
    switch (open->node.kind) {
    case NODE_FILE:
        return &open->node.file->lock;
    case NODE_PIPE:
        return &open->node.pipe->lock;
    case NODE_PROC:
        return &open->node.proc.reader->lock;
    case NODE_STREAM:
        return open->node.stream == STREAM_INPUT ? &input_lock : &output_lock;
    default:
        return NULL;
    }
}

/* Only a pipe and standard input can make a call wait. */
static bool is_ready(const struct open_file *open, const struct request *request)
{
    if (request->size == 0)
        return true;
    if (open->node.kind == NODE_PIPE)
        return request->writes ? pipe_can_write(open->node.pipe, request->size)
                               : pipe_can_read(open->node.pipe);
    return open->node.kind != NODE_STREAM || request->writes || stream_input_is_ready();
}

/* A process must not keep the lock while it waits for data or for room. But another process may
 * take that data while this one waits for the lock. So test only after taking the lock. */
static int32_t transfer_when_ready(struct open_file *open, uint32_t *position,
                                   const struct request *request, uint32_t skip)
{
    struct sleep_lock *lock = lock_for(open);
    if (!lock)
        return transfer_parts(open, position, request, skip);
    while (process_lock(lock)) {
        bool ready = is_ready(open, request);
        int32_t result = ready ? transfer_parts(open, position, request, skip) : -EAGAIN;
        lock_release(lock);
        if (ready || (open->flags & O_NONBLOCK))
            return result;
        if (process_is_interrupted())
            return process_restart_call();
        sleep_until(open->node.kind == NODE_PIPE ? NEVER : program_clock() + 1);
    }
    return -EINTR;
}

/* `position` is NULL for the descriptor's own. */
static int32_t transfer(uint32_t descriptor, uint32_t *position, struct request request)
{
    struct open_file *open = opened(descriptor);
    if (open && position && !can_seek(open))
        return -ESPIPE;
    if (!open || !(request.writes ? is_open_to_write(open) : is_open_to_read(open)))
        return -EBADF;
    if (request.count > MAX_IOVECS)
        return -EINVAL;

    /* As on Linux, nothing is transferred if the description of any part is bad. */
    for (uint32_t i = 0; i < request.count; i++) {
        struct iovec part;
        int32_t error = get_part(&request, i, &part);
        if (error)
            return error;
        request.size += MIN(part.size, INT32_MAX - request.size);
    }

    /* A long write to a pipe takes several turns, since the reader must make room in between. */
    bool takes_turns = request.writes && open->node.kind == NODE_PIPE;
    uint32_t done = 0;
    int32_t result;
    do {
        result = transfer_when_ready(open, position ? position : &open->position, &request, done);
        done += (uint32_t)MAX(result, 0);
    } while (takes_turns && result > 0 && done < request.size);
    return done ? (int32_t)done : result;
}

static struct request one_buffer(const uint32_t *argument, bool writes)
{
    return (struct request){writes, .count = 1, .only_part = {argument[1], argument[2]}};
}

static struct request several_buffers(const uint32_t *argument, bool writes)
{
    return (struct request){writes, .is_vector = true, .vector = argument[1], .count = argument[2]};
}

static int32_t transfer_at(const uint32_t *argument, struct request request)
{
    uint32_t position = argument[4] ? UINT32_MAX : argument[3];
    return (int32_t)argument[4] < 0 ? -EINVAL : transfer(argument[0], &position, request);
}

int32_t sys_read(const uint32_t *argument)
{
    return transfer(argument[0], NULL, one_buffer(argument, false));
}

int32_t sys_write(const uint32_t *argument)
{
    return transfer(argument[0], NULL, one_buffer(argument, true));
}

int32_t sys_readv(const uint32_t *argument)
{
    return transfer(argument[0], NULL, several_buffers(argument, false));
}

int32_t sys_writev(const uint32_t *argument)
{
    return transfer(argument[0], NULL, several_buffers(argument, true));
}

int32_t sys_pread64(const uint32_t *argument)
{
    return transfer_at(argument, one_buffer(argument, false));
}

int32_t sys_pwrite64(const uint32_t *argument)
{
    return transfer_at(argument, one_buffer(argument, true));
}

int32_t resize_file(struct file *file, int64_t size)
{
    if (size < 0 || size > MAX_FILE_SIZE)
        return size < 0 ? -EINVAL : -EFBIG;
    int32_t error = -EINTR;
    file->opened++; /* it could be removed while we sleep */
    if (process_lock(&file->lock)) {
        error = errors[file_resize(file, (uint32_t)size)];
        lock_release(&file->lock);
    }
    file_close(file);
    return error;
}

int32_t sys_ftruncate64(const uint32_t *argument)
{
    const struct open_file *open = opened(argument[0]);
    if (!open || !open->node.file || !is_open_to_write(open))
        return open ? -EINVAL : -EBADF;
    return resize_file(open->node.file, join_halves(argument[1], argument[2]));
}

int32_t sys_ftruncate(const uint32_t *argument)
{
    return sys_ftruncate64((const uint32_t[]){argument[0], argument[1], -(argument[1] >> 31)});
}

int32_t sys_fallocate(const uint32_t *argument)
{
    const struct open_file *open = opened(argument[0]);
    int64_t start = join_halves(argument[2], argument[3]);
    int64_t size = join_halves(argument[4], argument[5]);
    if (!open)
        return -EBADF;
    if (start < 0 || size <= 0)
        return -EINVAL;
    if (argument[1]) /* the other modes, such as the one that makes a hole */
        return -EOPNOTSUPP;
    if (!is_open_to_write(open))
        return -EBADF;
    struct file *file = open->node.file;
    if (!file)
        return can_seek(open) ? -ENODEV : -ESPIPE;
    if (size > MAX_FILE_SIZE - start)
        return -EFBIG;

    if (!process_lock(&file->lock))
        return -EINTR;
    enum file_outcome outcome = file_reserve(file, (uint32_t)start, (uint32_t)(start + size));
    lock_release(&file->lock);
    return errors[outcome];
}

int32_t sys_fsync(const uint32_t *argument)
{
    const struct open_file *open = opened(argument[0]);
    if (!open || !open->node.file)
        return open ? -EINVAL : -EBADF;
    return file_sync(open->node.file, 0, UINT32_MAX) ? 0 : -EIO;
}
