/* The system calls. Each takes its arguments as an array, and returns minus an error number if it
 * fails. docs/programs.md lists them.
 *
 * A call that is given a flag which the kernel does not implement must fail. If it succeeded, the
 * program would wrongly believe that the flag has an effect. */
#pragma once

#include "kernel/console.h"
#include "kernel/cpu/user_copy.h"
#include "kernel/process.h"
#include "kernel/syscall/linux.h"
#include "mm/space/regions.h"

typedef int32_t system_call(const uint32_t *argument);

/* open.c */
system_call sys_open, sys_openat, sys_creat, sys_memfd_create, sys_pipe, sys_pipe2;

/* paths.c */
system_call sys_unlink, sys_unlinkat, sys_rename, sys_renameat, sys_truncate, sys_truncate64,
    sys_access, sys_faccessat, sys_faccessat2, sys_chmod, sys_fchmodat, sys_fchmod, sys_umask,
    sys_getcwd;

#define AT_FDCWD            ((uint32_t)-100) /* in place of a folder: the current one */
#define AT_SYMLINK_NOFOLLOW 0x100
#define AT_EMPTY_PATH       0x1000 /* an empty path means the descriptor itself */
#define MODE_BITS           07777

/* Both take a folder's descriptor and the address of a program's path. The first gives the name
 * that folder.h wants. The second also looks it up: do not sleep before you use what it found. */
MAY_SLEEP int32_t read_path(uint32_t folder, uint32_t path_at, char name[PATH_SIZE]);
MAY_SLEEP int32_t find_node(uint32_t folder, uint32_t path_at, uint32_t flags, struct node *found);
int32_t find_open_node(uint32_t descriptor, struct node *found);
int32_t check_writable(struct node node);

/* contents.c */
system_call sys_read, sys_readv, sys_pread64, sys_write, sys_writev, sys_pwrite64, sys_ftruncate,
    sys_ftruncate64, sys_fallocate, sys_fsync;
MAY_SLEEP int32_t resize_file(struct file *file, int64_t size);

/* descriptors.c */
system_call sys_close, sys_lseek, sys_llseek, sys_dup, sys_dup2, sys_dup3, sys_fcntl64, sys_ioctl;

/* stat.c */
system_call sys_stat64, sys_fstat64, sys_fstatat64, sys_statx, sys_readlink, sys_readlinkat,
    sys_statfs64, sys_fstatfs64;

/* memory.c */
system_call sys_brk, sys_mmap2, sys_munmap, sys_mremap, sys_mprotect, sys_msync, sys_madvise,
    sys_mincore;

/* locking.c */
system_call sys_mlock, sys_munlock, sys_mlockall, sys_munlockall;
MAY_SLEEP int32_t map_new(struct region region, bool locked);
MAY_SLEEP void touch_pages(uint32_t start, uint32_t end);

/* process.c */
system_call sys_exit, sys_fork, sys_vfork, sys_clone, sys_execve, sys_wait4, sys_waitpid,
    sys_getpid, sys_getppid, sys_sched_yield, sys_getrusage;

/* signals.c */
system_call sys_kill, sys_tkill, sys_tgkill, sys_rt_sigqueueinfo, sys_rt_sigaction,
    sys_rt_sigprocmask, sys_rt_sigpending, sys_sigaltstack, sys_sigreturn, sys_rt_sigreturn,
    sys_pause, sys_rt_sigsuspend, sys_rt_sigtimedwait, sys_rt_sigtimedwait64;

/* These serve the old and the new form of a call. change_signal_mask() changes only the signals in
 * `among`. */
int32_t change_signal_action(uint32_t number, const struct signal_action *new,
                             struct signal_action *old);
int32_t change_signal_mask(uint32_t how, signal_set set, signal_set among);

/* old_signals.c */
system_call sys_sigaction, sys_signal, sys_sigprocmask, sys_sigpending;

/* time.c */
system_call sys_clock_gettime, sys_clock_gettime64, sys_clock_getres, sys_clock_getres64,
    sys_gettimeofday, sys_time, sys_times, sys_nanosleep, sys_clock_nanosleep,
    sys_clock_nanosleep64, sys_alarm, sys_getitimer, sys_setitimer;

/* futex.c and poll.c */
system_call sys_futex, sys_futex64, sys_poll;

/* tls.c */
system_call sys_set_thread_area;

/* system.c */
system_call sys_getrandom, sys_sysinfo, sys_uname, sys_ugetrlimit, sys_prlimit64, sys_prctl,
    sys_sched_getaffinity, sys_sched_setaffinity, sys_getcpu, sys_getuid32, sys_setuid32;

/* Returns NULL if the descriptor is closed, or if it only names a file because of O_PATH. */
static inline struct open_file *opened(uint32_t descriptor)
{
    struct open_file *open = descriptor_get(&current_process->descriptors, descriptor);
    return open && !(open->flags & O_PATH) ? open : NULL;
}

static inline bool can_seek(const struct open_file *open)
{
    return open->node.kind != NODE_STREAM && open->node.kind != NODE_PIPE;
}

/* A 64-bit argument comes in two registers. */
static inline int64_t join_halves(uint32_t low, uint32_t high)
{
    return (int64_t)((uint64_t)high << 32 | low);
}

/* Returns the string's length, -EFAULT, or -ENAMETOOLONG if it does not fit with its NUL. */
static inline MAY_SLEEP int32_t copy_string_from_user(char *to, uint32_t from, uint32_t size)
{
    for (uint32_t length = 0; length < size; length++) {
        if (!copy_from_user(&to[length], from + length, 1))
            return -EFAULT;
        if (!to[length])
            return (int32_t)length;
    }
    return -ENAMETOOLONG;
}

/* Copies a result to the program. Returns 0 or -EFAULT. */
static inline MAY_SLEEP int32_t give_user(uint32_t to, const void *from, uint32_t size)
{
    return copy_to_user(to, from, size) ? 0 : -EFAULT;
}

/* Checks that the range starts at a page boundary and is all mapped, and sets *end. */
static inline int32_t mapped_range(uint32_t start, uint32_t size, uint32_t *end)
{
    if (start % PAGE_SIZE)
        return -EINVAL;
    *end = page_up(start + size);
    return is_user_range(start, size) && range_is_mapped(current_space, start, *end) ? 0 : -ENOMEM;
}
