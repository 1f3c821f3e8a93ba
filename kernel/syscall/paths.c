/* The calls that take a file's path. A call whose name ends in "at" also takes the descriptor of
 * the folder in which a relative path starts. The older calls are those with AT_FDCWD. */
#include "kernel/syscall/calls.h"

#define AT_REMOVEDIR 0x200 /* for unlinkat */
#define AT_EACCESS   0x200 /* for faccessat2; the real and the effective user are the same */

enum access_mode {
    X_OK = 1,
    W_OK = 2,
    R_OK = 4,
};

int32_t read_path(uint32_t folder, uint32_t path_at, char name[PATH_SIZE])
{
    char path[PATH_SIZE];
    int32_t length = copy_string_from_user(path, path_at, sizeof path);
    if (length <= 0)
        return length ? length : -ENOENT;
    if (path[0] == '/' || folder == AT_FDCWD)
        return folder_resolve(TOP_FOLDER, path, name);

    const struct open_file *open = descriptor_get(&current_process->descriptors, folder);
    if (!open)
        return -EBADF;
    return open->node.kind == NODE_FOLDER ? folder_resolve(open->node.folder, path, name)
                                          : -ENOTDIR;
}

int32_t find_open_node(uint32_t descriptor, struct node *found)
{
    const struct open_file *open = descriptor_get(&current_process->descriptors, descriptor);
    if (!open)
        return -EBADF;
    *found = open->node;
    return 0;
}

static bool is_empty_path(uint32_t path_at)
{
    char first;
    return !path_at || (copy_from_user(&first, path_at, 1) && !first);
}

int32_t find_node(uint32_t folder, uint32_t path_at, uint32_t flags, struct node *found)
{
    if ((flags & AT_EMPTY_PATH) && is_empty_path(path_at))
        return folder == AT_FDCWD ? folder_find(TOP_FOLDER, found) : find_open_node(folder, found);
    char name[PATH_SIZE];
    int32_t error = read_path(folder, path_at, name);
    return error ? error : folder_find(name, found);
}

int32_t check_writable(struct node node)
{
    if (node.kind == NODE_FOLDER)
        return -EISDIR;
    if (node.kind == NODE_PROC)
        return -EACCES;
    return node.file && file_is_read_only(node.file) ? -EROFS : 0;
}

int32_t sys_unlinkat(const uint32_t *argument)
{
    if (argument[2] & ~AT_REMOVEDIR)
        return -EINVAL;
    char name[PATH_SIZE];
    int32_t error = read_path(argument[0], argument[1], name);
    if (error)
        return error;
    if (!(argument[2] & AT_REMOVEDIR))
        return folder_remove(name);

    struct node node;
    error = folder_find(name, &node);
    if (error)
        return error;
    return node.kind == NODE_FOLDER ? -EPERM : -ENOTDIR; /* no folder can be removed */
}

int32_t sys_unlink(const uint32_t *argument)
{
    return sys_unlinkat((const uint32_t[]){AT_FDCWD, argument[0], 0});
}

/* Reading a path can sleep, so read both before looking either of them up. */
int32_t sys_renameat(const uint32_t *argument)
{
    char from[PATH_SIZE], to[PATH_SIZE];
    int32_t error = read_path(argument[0], argument[1], from);
    if (!error)
        error = read_path(argument[2], argument[3], to);
    return error ? error : folder_rename(from, to);
}

int32_t sys_rename(const uint32_t *argument)
{
    return sys_renameat((const uint32_t[]){AT_FDCWD, argument[0], AT_FDCWD, argument[1]});
}

int32_t sys_truncate64(const uint32_t *argument)
{
    struct node node;
    int32_t error = find_node(AT_FDCWD, argument[0], 0, &node);
    if (!error)
        error = check_writable(node);
    if (error)
        return error;
    return node.file ? resize_file(node.file, join_halves(argument[1], argument[2])) : -EINVAL;
}

int32_t sys_truncate(const uint32_t *argument)
{
    return sys_truncate64((const uint32_t[]){argument[0], argument[1], -(argument[1] >> 31)});
}

/* The answers are those that Linux gives to root: only the right to execute depends on the mode. */
int32_t sys_faccessat2(const uint32_t *argument)
{
    uint32_t wanted = argument[2], flags = argument[3];
    if ((wanted & ~(R_OK | W_OK | X_OK)) ||
        (flags & ~(AT_EACCESS | AT_SYMLINK_NOFOLLOW | AT_EMPTY_PATH)))
        return -EINVAL;
    struct node node;
    int32_t error = find_node(argument[0], argument[1], flags, &node);
    if (error || node.kind == NODE_FOLDER)
        return error;
    if ((wanted & X_OK) && !(node.file && (node.file->mode & 0111)))
        return -EACCES;
    return wanted & W_OK ? check_writable(node) : 0;
}

int32_t sys_faccessat(const uint32_t *argument)
{
    return sys_faccessat2((const uint32_t[]){argument[0], argument[1], argument[2], 0});
}

int32_t sys_access(const uint32_t *argument)
{
    return sys_faccessat((const uint32_t[]){AT_FDCWD, argument[0], argument[1]});
}

/* Only a regular file has a mode that can change. */
static int32_t change_mode(struct file *file, uint32_t mode)
{
    if (!file)
        return -EPERM;
    if (file_is_read_only(file))
        return -EROFS;
    file->mode = mode & MODE_BITS;
    return 0;
}

int32_t sys_fchmodat(const uint32_t *argument)
{
    struct node node;
    int32_t error = find_node(argument[0], argument[1], 0, &node);
    return error ? error : change_mode(node.file, argument[2]);
}

int32_t sys_chmod(const uint32_t *argument)
{
    return sys_fchmodat((const uint32_t[]){AT_FDCWD, argument[0], argument[1]});
}

int32_t sys_fchmod(const uint32_t *argument)
{
    const struct open_file *open = opened(argument[0]);
    return open ? change_mode(open->node.file, argument[1]) : -EBADF;
}

int32_t sys_umask(const uint32_t *argument)
{
    uint32_t before = current_process->umask;
    current_process->umask = argument[0] & 0777;
    return (int32_t)before;
}

int32_t sys_getcwd(const uint32_t *argument)
{
    if (argument[1] < sizeof "/")
        return -ERANGE;
    return copy_to_user(argument[0], "/", sizeof "/") ? (int32_t)sizeof "/" : -EFAULT;
}
