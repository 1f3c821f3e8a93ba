/* The calls that describe a file, or the disk that it is on. */
#include "kernel/memory_manager.h"
#include "kernel/syscall/calls.h"
#include "lib/string.h"

#define REGULAR_FILE 0100000
#define FOLDER       0040777
#define PIPE         0010600
#define DEVICE       0020666
#define MEMORY_MAJOR 1
#define PTY_MAJOR    136

/* The first two flags need no code, since there are no links and no mounts. The others choose how
 * fresh the answer of a network file system must be. */
#define AT_NO_AUTOMOUNT 0x800
#define AT_SYNC_TYPE    0x6000
#define STAT_FLAGS      (AT_SYMLINK_NOFOLLOW | AT_NO_AUTOMOUNT | AT_SYNC_TYPE | AT_EMPTY_PATH)

#define STATX_ALL_BUT_TIMES 0x71f
#define STATX_RESERVED      0x80000000

struct stat64 {
    uint32_t device[3], old_inode, mode, links, user, group, special_device[3];
    uint32_t size[2], block_size, blocks[2], times[6], inode[2];
};

struct statx {
    uint32_t mask, block_size, attributes[2], links, user, group, mode;
    uint64_t inode, size, blocks, mask_and_times[9];
    uint32_t special_major, special_minor, rest[30];
};

struct statfs64 {
    uint32_t type, block_size;
    uint64_t blocks, free_blocks, available_blocks, files, free_files;
    uint32_t id[2], longest_name, fragment_size, flags, spare[4];
};

_Static_assert(sizeof(struct stat64) == 96 && sizeof(struct statx) == 256 &&
                   sizeof(struct statfs64) == 84,
               "as in Linux");

static struct statx describe(struct node node)
{
    struct statx facts = {STATX_ALL_BUT_TIMES, PAGE_SIZE, .links = 1, USER_ID, USER_ID, PIPE};
    facts.inode = node.kind;
    if (node.file) {
        facts.mode = REGULAR_FILE | node.file->mode;
        facts.inode = node.file->space.number;
        facts.links = node.file->linked;
        facts.size = node.file->size;
        facts.blocks = (node.file->size + 511) / 512;
    } else if (node.kind == NODE_FOLDER) {
        facts.mode = FOLDER;
        facts.inode = FIRST_FILE_NUMBER + MAX_FILES + strlen(node.folder); /* no two are as long */
    } else if (node.kind == NODE_PROC) {
        facts.mode = REGULAR_FILE | 0444;
    } else if (node.kind == NODE_NULL || node.kind == NODE_ZERO) {
        facts.mode = DEVICE;
        facts.special_major = MEMORY_MAJOR;
        facts.special_minor = node.kind == NODE_NULL ? 3 : 5;
    } else if (node.kind == NODE_STREAM && stream_is_device(node.stream)) {
        facts.mode = DEVICE;
        facts.special_major = PTY_MAJOR;
    }
    return facts;
}

static int32_t give_stat64(uint32_t to, struct node node)
{
    struct statx facts = describe(node);
    struct stat64 older = {.old_inode = (uint32_t)facts.inode,
                           .mode = facts.mode,
                           .links = facts.links,
                           .user = facts.user,
                           .group = facts.group,
                           .special_device = {facts.special_major << 8 | facts.special_minor},
                           .size = {(uint32_t)facts.size},
                           .block_size = facts.block_size,
                           .blocks = {(uint32_t)facts.blocks},
                           .inode = {(uint32_t)facts.inode}};
    return give_user(to, &older, sizeof older);
}

int32_t sys_fstatat64(const uint32_t *argument)
{
    if (argument[3] & ~STAT_FLAGS)
        return -EINVAL;
    struct node node;
    int32_t error = find_node(argument[0], argument[1], argument[3], &node);
    return error ? error : give_stat64(argument[2], node);
}

int32_t sys_stat64(const uint32_t *argument)
{
    return sys_fstatat64((const uint32_t[]){AT_FDCWD, argument[0], argument[1], 0});
}

int32_t sys_fstat64(const uint32_t *argument)
{
    struct node node;
    int32_t error = find_open_node(argument[0], &node);
    return error ? error : give_stat64(argument[1], node);
}

int32_t sys_statx(const uint32_t *argument)
{
    uint32_t flags = argument[2];
    if ((flags & ~STAT_FLAGS) || (flags & AT_SYNC_TYPE) == AT_SYNC_TYPE ||
        (argument[3] & STATX_RESERVED))
        return -EINVAL;
    struct node node;
    int32_t error = find_node(argument[0], argument[1], flags, &node);
    if (error)
        return error;
    struct statx facts = describe(node);
    return give_user(argument[4], &facts, sizeof facts);
}

int32_t sys_readlinkat(const uint32_t *argument)
{
    struct node node;
    int32_t error = find_node(argument[0], argument[1], 0, &node);
    return error ? error : -EINVAL; /* no file is a link */
}

int32_t sys_readlink(const uint32_t *argument)
{
    return sys_readlinkat((const uint32_t[]){AT_FDCWD, argument[0]});
}

/* All files are on the swap disk, and a block is one of its slots. */
static int32_t give_statfs64(uint32_t to, uint32_t size)
{
    struct memory_totals totals = memory_totals();
    struct statfs64 disk = {.block_size = PAGE_SIZE,
                            .blocks = totals.slots,
                            .free_blocks = totals.free_slots,
                            .available_blocks = totals.free_for_files,
                            .files = MAX_FILES,
                            .free_files = MAX_FILES,
                            .longest_name = LONGEST_NAME,
                            .fragment_size = PAGE_SIZE};
    for_each_file (file)
        disk.free_files--;
    return size == sizeof disk ? give_user(to, &disk, sizeof disk) : -EINVAL;
}

int32_t sys_statfs64(const uint32_t *argument)
{
    struct node node;
    int32_t error = find_node(AT_FDCWD, argument[0], 0, &node);
    return error ? error : give_statfs64(argument[2], argument[1]);
}

int32_t sys_fstatfs64(const uint32_t *argument)
{
    struct node node;
    int32_t error = find_open_node(argument[0], &node);
    return error ? error : give_statfs64(argument[2], argument[1]);
}
