/* The calls that change an address space. They check the arguments; mm/space/ does the work. */
#include "kernel/syscall/calls.h"
#include "mm/file/pager.h"
#include "mm/file/sync.h"
#include "mm/space/discard.h"
#include "mm/space/operations.h"

enum protection {
    PROT_WRITE = 2,
    PROT_EXEC = 4,
    PROT_ANY = 7, /* the i386 can read any page that it can write or execute */
};

enum map_flags {
    MAP_SHARED = 0x01,
    MAP_PRIVATE = 0x02,
    MAP_SHARED_VALIDATE = 0x03,
    MAP_TYPE = 0x0f,
    MAP_FIXED = 0x10,
    MAP_ANONYMOUS = 0x20,
    MAP_LOCKED = 0x2000,
    MAP_POPULATE = 0x8000,
    MAP_NONBLOCK = 0x10000, /* cancels MAP_POPULATE */
    MAP_HUGETLB = 0x40000,
    MAP_FIXED_NOREPLACE = 0x100000,

    /* These need no code. Every mapping already has the properties that they ask for. */
    MAP_32BIT = 0x40,
    MAP_DENYWRITE = 0x800,
    MAP_EXECUTABLE = 0x1000,
    MAP_NORESERVE = 0x4000,
    MAP_STACK = 0x20000,

    MAP_SUPPORTED = MAP_TYPE | MAP_FIXED | MAP_ANONYMOUS | MAP_LOCKED | MAP_POPULATE |
                    MAP_NONBLOCK | MAP_FIXED_NOREPLACE | MAP_32BIT | MAP_DENYWRITE |
                    MAP_EXECUTABLE | MAP_NORESERVE | MAP_STACK,
};

enum remap_flags {
    MREMAP_MAYMOVE = 1,
    MREMAP_FIXED = 2,
};

enum sync_flags {
    MS_ASYNC = 1,
    MS_INVALIDATE = 2,
    MS_SYNC = 4,
};

#define MADV_DONTNEED 4

static bool is_vacant(uint32_t start, uint32_t size)
{
    return start >= USER_START && size <= STACK_LIMIT && start <= STACK_LIMIT - size &&
           range_is_free(current_space, start, start + size);
}

static struct region with_rights(uint32_t protection)
{
    return (struct region){.readable = protection & PROT_ANY,
                           .writable = protection & PROT_WRITE,
                           .executable = protection & PROT_EXEC};
}

/* Call this before the address space shrinks, for VmPeak in /proc/PID/status. */
static void remember_peak_size(void)
{
    uint32_t pages = 0;
    for_each_region (region, current_space, USER_START, KERNEL_BASE)
        pages += (region->end - region->start) / PAGE_SIZE;
    current_process->most_mapped = MAX(current_process->most_mapped, pages);
}

int32_t sys_brk(const uint32_t *argument)
{
    struct process *process = current_process;
    uint32_t wanted = argument[0], old_end = page_up(process->heap_end), end = page_up(wanted);
    bool done = wanted >= process->heap_start && wanted <= STACK_LIMIT;
    remember_peak_size();
    if (done && end > old_end)
        done = is_vacant(old_end, end - old_end) &&
               map_new((struct region){old_end, end, true, .writable = true}, false) == 0;
    else if (done && end < old_end)
        done = memory_unmap(current_space, end, old_end);
    if (done)
        process->heap_end = wanted;
    return (int32_t)process->heap_end;
}

static int32_t place_mapping(struct region *region, uint32_t hint, uint32_t size, uint32_t flags)
{
    if (flags & (MAP_FIXED | MAP_FIXED_NOREPLACE)) {
        if (!is_user_range(hint, size))
            return -ENOMEM;
        if (hint % PAGE_SIZE)
            return -EINVAL;
        if (hint < USER_START)
            return -EPERM;
        if ((flags & MAP_FIXED_NOREPLACE) && !range_is_free(current_space, hint, hint + size))
            return -EEXIST;
        region->start = hint;
    } else {
        hint = page_down(hint);
        region->start = is_vacant(hint, size) ? hint : find_free_range(current_space, size);
    }
    region->end = region->start + size;
    return region->start ? 0 : -ENOMEM;
}

/* /dev/zero is mapped like anonymous memory, so for it *file becomes NULL. */
static int32_t find_mapped_file(struct region *region, uint32_t descriptor, struct file **file)
{
    const struct open_file *open = opened(descriptor);
    if (!open)
        return -EBADF;
    region->never_writable = region->shared && !is_open_to_write(open);
    if (!is_open_to_read(open) || (region->never_writable && region->writable))
        return -EACCES;
    *file = open->node.file;
    return open->node.file || open->node.kind == NODE_ZERO ? 0 : -ENODEV;
}

static int32_t check_map_flags(uint32_t flags, bool has_file)
{
    bool validates = (flags & MAP_TYPE) == MAP_SHARED_VALIDATE;
    if (validates && !has_file)
        return -EINVAL;
    if (flags & MAP_HUGETLB) { /* answer as Linux does when it has no large pages */
        LOG_ONCE("MAP_HUGETLB is not supported: every page of a program has 4 KiB");
        return flags & MAP_ANONYMOUS ? -ENOMEM : -EINVAL;
    }
    if (flags & ~MAP_SUPPORTED)
        return validates ? -EOPNOTSUPP : -EINVAL;
    return 0;
}

int32_t sys_mmap2(const uint32_t *argument)
{
    uint32_t size = page_up(argument[1]), flags = argument[3], type = flags & MAP_TYPE;
    struct region region = with_rights(argument[2]);
    struct file *file = NULL;
    region.shared = type != MAP_PRIVATE;

    int32_t error = flags & MAP_ANONYMOUS ? 0 : find_mapped_file(&region, argument[4], &file);
    if (error != -EBADF &&
        (argument[1] == 0 || (argument[2] & ~PROT_ANY) || type == 0 || type > MAP_SHARED_VALIDATE))
        return -EINVAL;
    if (!error)
        error = check_map_flags(flags, file != NULL);
    if (!error)
        error = size ? place_mapping(&region, argument[0], size, flags) : -ENOMEM;
    if (error)
        return error;
    if (file && argument[5] > UINT32_MAX - KERNEL_BASE / PAGE_SIZE)
        return -EOVERFLOW;

    if (file) {
        region.first_page = argument[5];
        file->opened++;
    } else if (region.shared) {
        file = file_create(NULL, size);
        if (!file)
            return -ENOMEM;
        file->is_memory = true;
    }
    region.mapped_file = file ? file : NULL;
    error = map_new(region, flags & MAP_LOCKED);
    if (file)
        file_close(file);
    if (!error && (flags & MAP_POPULATE) && !(flags & MAP_NONBLOCK))
        touch_pages(region.start, region.end);
    return error ? error : (int32_t)region.start;
}

int32_t sys_munmap(const uint32_t *argument)
{
    uint32_t start = argument[0], size = argument[1];
    if (start % PAGE_SIZE || size == 0 || !is_user_range(start, size))
        return -EINVAL;
    remember_peak_size();
    return memory_unmap(current_space, start, page_up(start + size)) ? 0 : -ENOMEM;
}

/* Makes the mapping at `start` longer. The new part has the same rights and the same file. */
static bool extend(uint32_t start, uint32_t old_size, uint32_t new_size)
{
    struct region more = region_tail(region_at(current_space, start), start + old_size);
    more.end = start + new_size;
    more.locked = false;
    return new_size == old_size || memory_map(current_space, more);
}

static int32_t move_mapping(uint32_t start, uint32_t size, uint32_t target, uint32_t new_size)
{
    struct region moved = region_tail(region_at(current_space, start), start);
    moved.start = target;
    moved.end = target + size;
    moved.stack = false;
    if (!memory_map(current_space, moved))
        return -ENOMEM;

    if (!extend(target, size, new_size) ||
        !memory_move(current_space, start, start + size, target)) {
        memory_unmap(current_space, target, target + new_size);
        return -ENOMEM;
    }
    memory_unmap(current_space, start, start + size);
    return (int32_t)target;
}

int32_t sys_mremap(const uint32_t *argument)
{
    uint32_t start = argument[0], size = page_up(argument[1]), new_size = page_up(argument[2]);
    uint32_t flags = argument[3], target = argument[4];
    if (start % PAGE_SIZE || !size || !new_size || flags > (MREMAP_MAYMOVE | MREMAP_FIXED) ||
        flags == MREMAP_FIXED)
        return -EINVAL;
    const struct region *region = region_at(current_space, start);
    if (!region || MIN(size, new_size) > region->end - start)
        return -EFAULT;
    if (!is_user_range(start, size))
        return -EINVAL;
    if ((flags & MREMAP_FIXED) &&
        (target % PAGE_SIZE || target < USER_START || !is_user_range(target, new_size) ||
         (target < start + size && start < target + new_size)))
        return -EINVAL;

    remember_peak_size();
    if (new_size < size && !memory_unmap(current_space, start + new_size, start + size))
        return -ENOMEM;
    size = MIN(size, new_size);
    if (flags & MREMAP_FIXED)
        return move_mapping(start, size, target, new_size);
    if (size == new_size || is_vacant(start + size, new_size - size))
        return extend(start, size, new_size) ? (int32_t)start : -ENOMEM;
    target = flags & MREMAP_MAYMOVE ? find_free_range(current_space, new_size) : 0;
    return target ? move_mapping(start, size, target, new_size) : -ENOMEM;
}

int32_t sys_mprotect(const uint32_t *argument)
{
    uint32_t end, protection = argument[2];
    int32_t error = protection & ~PROT_ANY ? -EINVAL : mapped_range(argument[0], argument[1], &end);
    if (error)
        return error;
    const struct region rights = with_rights(protection);
    for_each_region (region, current_space, argument[0], end)
        if (rights.writable && region->never_writable && end > argument[0])
            return -EACCES;
    return memory_protect(current_space, argument[0], end, &rights) ? 0 : -ENOMEM;
}

int32_t sys_msync(const uint32_t *argument)
{
    uint32_t start = argument[0], flags = argument[2], end;
    if (flags > (MS_SYNC | MS_INVALIDATE) || ((flags & MS_ASYNC) && (flags & MS_SYNC)))
        return -EINVAL;
    int32_t error = mapped_range(start, argument[1], &end);
    if (error || start == end)
        return error;

    /* All mappings use the same frame for a page, so only MS_SYNC has any work to do. */
    for_each_region (region, current_space, start, end) {
        if ((flags & MS_INVALIDATE) && region->locked)
            return -EBUSY;
        if ((flags & MS_SYNC) && region->shared &&
            !file_sync(region->mapped_file, file_page_at(region, MAX(start, region->start)),
                       file_page_at(region, MIN(end, region->end))))
            error = -EIO;
    }
    return error;
}

int32_t sys_madvise(const uint32_t *argument)
{
    /* The values below MADV_DONTNEED only predict the accesses. A kernel need not act on them. */
    uint32_t end, advice = argument[2];
    if (advice > MADV_DONTNEED || (uint64_t)argument[0] + argument[1] > page_down(UINT32_MAX))
        return -EINVAL;
    int32_t error = mapped_range(argument[0], argument[1], &end);
    if (error || advice != MADV_DONTNEED || end == argument[0])
        return error;
    for_each_region (region, current_space, argument[0], end)
        if (region->locked)
            return -EINVAL;
    discard_pages(current_space, argument[0], end);
    return 0;
}

int32_t sys_mincore(const uint32_t *argument)
{
    uint32_t end, to = argument[2];
    int32_t error = mapped_range(argument[0], argument[1], &end);
    for (uint32_t page = argument[0]; !error && page < end; page += PAGE_SIZE) {
        uint8_t resident = memory_is_resident(current_space, page);
        error = give_user(to++, &resident, 1);
    }
    return error;
}
