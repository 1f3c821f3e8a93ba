/* The calls that open a file: open, openat, creat, memfd_create and pipe. */
#include "kernel/syscall/calls.h"
#include "lib/string.h"
#include "mm/kernel_memory.h"

#define O_CREAT     0100
#define O_EXCL      0200
#define O_NOCTTY    0400
#define O_TRUNC     01000
#define O_LARGEFILE 0100000
#define O_DIRECTORY 0200000
#define O_NOFOLLOW  0400000
#define O_TMPFILE   020000000

/* These flags stay with the open file, where F_GETFL reads them. O_LARGEFILE, O_NOFOLLOW and
 * O_NOATIME need no code, because there are no large files, no links and no access times. */
#define LASTING_FLAGS                                                                              \
    (O_ACCESS_MODE | O_APPEND | O_NONBLOCK | O_SYNC | O_PATH | O_DIRECTORY | O_LARGEFILE |         \
     O_NOFOLLOW | O_NOATIME)
#define SUPPORTED_FLAGS                                                                            \
    (LASTING_FLAGS | O_CREAT | O_EXCL | O_NOCTTY | O_TRUNC | O_CLOEXEC | O_TMPFILE)

#define MFD_CLOEXEC       1
#define MFD_ALLOW_SEALING 2 /* it only permits a later fcntl(F_ADD_SEALS), which then fails */

static int32_t add_descriptor(struct node node, uint32_t flags)
{
    int number = descriptor_open(&current_process->descriptors,
                                 (struct open_file){node, flags & LASTING_FLAGS});
    if (number < 0)
        return -EMFILE;
    current_process->descriptors.close_on_exec[number] = flags & O_CLOEXEC;
    return number;
}

/* The file is in no folder. Its label appears in /proc/self/maps and in the log. */
static int32_t open_nameless(const char *label, uint32_t flags, uint32_t mode)
{
    struct file *file = file_create(NULL, 0);
    if (!file)
        return -ENOSPC;
    format(file->name, sizeof file->name, "%s", label);
    file->changed = true;
    file->mode = mode;
    int32_t number = add_descriptor((struct node){NODE_FILE, file}, flags);
    file_close(file);
    return number;
}

static bool are_valid(uint32_t flags)
{
    if (flags & O_DIRECT)
        LOG_ONCE("O_DIRECT is not supported: every read and write goes through the page cache");
    if ((flags & ~SUPPORTED_FLAGS) || ((flags & O_CREAT) && (flags & O_DIRECTORY)))
        return false;
    return !(flags & O_TMPFILE) || ((flags & O_DIRECTORY) && (flags & O_ACCESS_MODE));
}

int32_t sys_openat(const uint32_t *argument)
{
    uint32_t flags = argument[2], mode = argument[3] & MODE_BITS & ~current_process->umask;
    if (flags & O_PATH) /* by its definition, it cancels all other flags but these */
        flags &= O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC;
    if (!are_valid(flags))
        return -EINVAL;
    char name[PATH_SIZE];
    int32_t error = read_path(argument[0], argument[1], name);
    if (error)
        return error;
    if (!descriptors_left(&current_process->descriptors))
        return -EMFILE;

    /* Nothing sleeps from here until the descriptor exists, so nobody can remove the file. */
    struct node node;
    error = folder_find(name, &node);
    if (!error && (flags & O_CREAT) && (flags & O_EXCL))
        return -EEXIST;
    if (error == -ENOENT && (flags & O_CREAT))
        error = folder_create(name, mode, &node);
    if (error)
        return error;
    if ((flags & O_DIRECTORY) && node.kind != NODE_FOLDER)
        return -ENOTDIR;
    if (flags & O_TMPFILE) {
        format(name, sizeof name, "%s#", node.folder);
        return open_nameless(name, flags, mode);
    }
    if ((flags & O_CREAT) && node.kind == NODE_FOLDER)
        return -EISDIR;
    if ((flags & (O_ACCESS_MODE | O_TRUNC)) && check_writable(node))
        return check_writable(node);

    if (node.kind == NODE_PROC) {
        node.proc.reader = kernel_page_allocate();
        if (!node.proc.reader)
            return -ENOMEM;
    }
    int32_t number = add_descriptor(node, flags);
    if (node.file && (flags & O_TRUNC))
        resize_file(node.file, 0); /* it needs no disk, and fails only if the process is killed */
    return number;
}

int32_t sys_open(const uint32_t *argument)
{
    return sys_openat((const uint32_t[]){AT_FDCWD, argument[0], argument[1], argument[2]});
}

int32_t sys_creat(const uint32_t *argument)
{
    return sys_open((const uint32_t[]){argument[0], O_CREAT | O_WRONLY | O_TRUNC, argument[1]});
}

int32_t sys_memfd_create(const uint32_t *argument)
{
    if (argument[1] & ~(MFD_CLOEXEC | MFD_ALLOW_SEALING))
        return -EINVAL;
    char label[256] = "memfd:";
    size_t length = strlen(label);
    int32_t error = copy_string_from_user(label + length, argument[0], sizeof label - length);
    if (error < 0)
        return error == -EFAULT ? error : -EINVAL;
    return open_nameless(label, O_RDWR | (argument[1] & MFD_CLOEXEC ? O_CLOEXEC : 0), 0777);
}

int32_t sys_pipe2(const uint32_t *argument)
{
    struct descriptors *table = &current_process->descriptors;
    uint32_t flags = argument[1];
    if (flags & ~(O_CLOEXEC | O_NONBLOCK))
        return -EINVAL;
    if (descriptors_left(table) < 2)
        return -EMFILE;
    struct node node = {NODE_PIPE, .pipe = pipe_create()};
    if (!node.pipe)
        return -ENFILE;

    int32_t ends[2];
    ends[0] = add_descriptor(node, flags);
    ends[1] = add_descriptor(node, flags | O_WRONLY);
    if (copy_to_user(argument[0], ends, sizeof ends))
        return 0;
    descriptor_close(table, (uint32_t)ends[0]);
    descriptor_close(table, (uint32_t)ends[1]);
    return -EFAULT;
}

int32_t sys_pipe(const uint32_t *argument)
{
    return sys_pipe2((const uint32_t[]){argument[0], 0});
}
