/* The calls that read and change what an open file holds. */
#include "kernel/files/maps.h"
#include "kernel/syscall/calls.h"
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
    if (open->kind == NODE_STREAM)
        return stream_read(open->stream, part.start, part.size);
    if (open->kind == NODE_MAPS) {
        int32_t given = maps_read(*position, part.start, part.size);
        *position += (uint32_t)MAX(given, 0);
        return given;
    }
    if (!open->file)
        return open->kind == NODE_FOLDER ? -EISDIR
               : open->kind == NODE_ZERO ? read_zeroes(part.start, part.size)
                                         : 0;

    uint32_t done;
    enum file_outcome outcome = file_read(open->file, *position, part.start, part.size, &done);
    *position += done;
    return done ? (int32_t)done : errors[outcome];
}

static int32_t write_part(struct open_file *open, uint32_t *position, struct iovec part)
{
    if (open->kind == NODE_STREAM)
        return stream_write(open->stream, part.start, part.size);
    if (!open->file || part.size == 0)
        return (int32_t)part.size;

    uint32_t start = open->flags & O_APPEND ? open->file->size : *position, done;
    if (start >= MAX_FILE_SIZE)
        return -EFBIG;
    enum file_outcome outcome =
        file_write(open->file, start, part.start, MIN(part.size, MAX_FILE_SIZE - start), &done);
    if (done)
        *position = start + done;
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

static int32_t transfer_parts(struct open_file *open, uint32_t *position,
                              const struct request *request)
{
    int32_t total = 0;
    for (uint32_t i = 0; i < request->count; i++) {
        struct iovec part;
        int32_t result = get_part(request, i, &part);
        part.size = MIN(part.size, (uint32_t)(INT32_MAX - total));
        if (result == 0)
            result = (request->writes ? write_part : read_part)(open, position, part);
        if (result < 0)
            return total ? total : result;
        total += result;
        bool next_would_wait = result && open->kind == NODE_STREAM && !request->writes;
        if ((uint32_t)result < part.size || next_would_wait)
            break;
    }
    return total;
}

/* Copying can sleep. So the lock is kept for the whole call, or another process's bytes could land
 * between two parts. Standard output and standard error often lead to one place, and share a lock.
 */
static struct sleep_lock *lock_for(const struct open_file *open, const struct request *request)
{
    static struct sleep_lock output_lock;
    if (open->file)
        return &open->file->lock;
    return open->kind == NODE_STREAM && request->writes ? &output_lock : NULL;
}

/* `position` is NULL for the descriptor's own. */
static int32_t transfer(uint32_t descriptor, uint32_t *position, struct request request)
{
    struct open_file *open = opened(descriptor);
    if (open && position && open->kind == NODE_STREAM)
        return -ESPIPE;
    if (!open || !(request.writes ? is_open_to_write(open) : is_open_to_read(open)))
        return -EBADF;
    if (request.count > MAX_IOVECS)
        return -EINVAL;

    /* As on Linux, nothing is transferred if the description of any part is bad. */
    for (uint32_t i = 0; i < request.count; i++) {
        int32_t error = get_part(&request, i, &(struct iovec){0});
        if (error)
            return error;
    }

    struct sleep_lock *lock = lock_for(open, &request);
    if (lock && !process_lock(lock))
        return -EINTR;
    int32_t result = transfer_parts(open, position ? position : &open->position, &request);
    if (lock)
        lock_release(lock);
    return result;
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
    if (!open || !open->file || !is_open_to_write(open))
        return open ? -EINVAL : -EBADF;
    return resize_file(open->file, (int64_t)((uint64_t)argument[2] << 32 | argument[1]));
}

int32_t sys_ftruncate(const uint32_t *argument)
{
    return sys_ftruncate64((const uint32_t[]){argument[0], argument[1], -(argument[1] >> 31)});
}

/* The C library then writes to each block itself, which is what sets a slot aside. */
int32_t sys_fallocate(const uint32_t *argument)
{
    return opened(argument[0]) ? -EOPNOTSUPP : -EBADF;
}

int32_t sys_fsync(const uint32_t *argument)
{
    const struct open_file *open = opened(argument[0]);
    if (!open || !open->file)
        return open ? -EINVAL : -EBADF;
    return file_sync(open->file, 0, UINT32_MAX) ? 0 : -EIO;
}
