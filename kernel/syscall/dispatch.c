/* The call's number is in %eax, its arguments in %ebx, %ecx, %edx, %esi, %edi and %ebp, and its
 * result goes back in %eax. */
#include "kernel/syscall/dispatch.h"
#include "kernel/memory_manager.h"
#include "kernel/syscall/calls.h"
#include "kernel/syscall/names.h"

#define MOST_NAMED 256 /* the log names at most this many missing calls */

/* These two answer calls that C libraries make by themselves, and can do without. */
static int32_t succeed(const uint32_t *argument)
{
    (void)argument;
    return 0;
}

static int32_t decline(const uint32_t *argument)
{
    (void)argument;
    return -ENOSYS;
}

static system_call *const calls[] = {
    [1] = sys_exit,
    [2] = sys_fork,
    [3] = sys_read,
    [4] = sys_write,
    [5] = sys_open,
    [6] = sys_close,
    [7] = sys_waitpid,
    [8] = sys_creat,
    [10] = sys_unlink,
    [11] = sys_execve,
    [13] = sys_time,
    [15] = sys_chmod,
    [19] = sys_lseek,
    [20] = sys_getpid,
    [27] = sys_alarm,
    [29] = sys_pause,
    [33] = sys_access,
    [37] = sys_kill,
    [38] = sys_rename,
    [41] = sys_dup,
    [42] = sys_pipe,
    [43] = sys_times,
    [45] = sys_brk,
    [48] = sys_signal,
    [54] = sys_ioctl,
    [55] = sys_fcntl64, /* fcntl */
    [60] = sys_umask,
    [63] = sys_dup2,
    [64] = sys_getppid,
    [67] = sys_sigaction,
    [73] = sys_sigpending,
    [77] = sys_getrusage,
    [78] = sys_gettimeofday,
    [85] = sys_readlink,
    [91] = sys_munmap,
    [92] = sys_truncate,
    [93] = sys_ftruncate,
    [94] = sys_fchmod,
    [104] = sys_setitimer,
    [105] = sys_getitimer,
    [114] = sys_wait4,
    [116] = sys_sysinfo,
    [118] = sys_fsync,
    [119] = sys_sigreturn,
    [120] = sys_clone,
    [122] = sys_uname,
    [125] = sys_mprotect,
    [126] = sys_sigprocmask,
    [140] = sys_llseek,
    [144] = sys_msync,
    [145] = sys_readv,
    [146] = sys_writev,
    [148] = sys_fsync, /* fdatasync */
    [150] = sys_mlock,
    [151] = sys_munlock,
    [152] = sys_mlockall,
    [153] = sys_munlockall,
    [158] = sys_sched_yield,
    [162] = sys_nanosleep,
    [163] = sys_mremap,
    [168] = sys_poll,
    [172] = sys_prctl,
    [173] = sys_rt_sigreturn,
    [174] = sys_rt_sigaction,
    [175] = sys_rt_sigprocmask,
    [176] = sys_rt_sigpending,
    [177] = sys_rt_sigtimedwait,
    [178] = sys_rt_sigqueueinfo,
    [179] = sys_rt_sigsuspend,
    [180] = sys_pread64,
    [181] = sys_pwrite64,
    [183] = sys_getcwd,
    [186] = sys_sigaltstack,
    [190] = sys_vfork,
    [191] = sys_ugetrlimit,
    [192] = sys_mmap2,
    [193] = sys_truncate64,
    [194] = sys_ftruncate64,
    [195] = sys_stat64,
    [196] = sys_stat64, /* lstat64 */
    [197] = sys_fstat64,
    [199] = sys_getuid32,
    [200] = sys_getuid32, /* getgid32 */
    [201] = sys_getuid32, /* geteuid32 */
    [202] = sys_getuid32, /* getegid32 */
    [213] = sys_setuid32,
    [214] = sys_setuid32, /* setgid32 */
    [218] = sys_mincore,
    [219] = sys_madvise,
    [221] = sys_fcntl64,
    [224] = sys_getpid, /* gettid */
    [238] = sys_tkill,
    [240] = sys_futex,
    [241] = sys_sched_setaffinity,
    [242] = sys_sched_getaffinity,
    [243] = sys_set_thread_area,
    [252] = sys_exit,   /* exit_group */
    [258] = sys_getpid, /* set_tid_address */
    [265] = sys_clock_gettime,
    [266] = sys_clock_getres,
    [267] = sys_clock_nanosleep,
    [268] = sys_statfs64,
    [269] = sys_fstatfs64,
    [270] = sys_tgkill,
    [295] = sys_openat,
    [300] = sys_fstatat64,
    [301] = sys_unlinkat,
    [302] = sys_renameat,
    [305] = sys_readlinkat,
    [306] = sys_fchmodat,
    [307] = sys_faccessat,
    [311] = succeed, /* set_robust_list */
    [318] = sys_getcpu,
    [324] = sys_fallocate,
    [330] = sys_dup3,
    [331] = sys_pipe2,
    [340] = sys_prlimit64,
    [355] = sys_getrandom,
    [356] = sys_memfd_create,
    [383] = sys_statx,
    [386] = decline, /* rseq */
    [403] = sys_clock_gettime64,
    [406] = sys_clock_getres64,
    [407] = sys_clock_nanosleep64,
    [421] = sys_rt_sigtimedwait64,
    [422] = sys_futex64,
    [435] = decline, /* clone3; the C library then uses clone */
    [439] = sys_faccessat2,
};

static int32_t missing_call(uint32_t number)
{
    static uint32_t named[MOST_NAMED], named_count;
    for (uint32_t i = 0; i < named_count; i++)
        if (named[i] == number)
            return -ENOSYS;
    if (named_count < MOST_NAMED) {
        named[named_count++] = number;
        char name[32];
        syscall_name(number, name, sizeof name);
        console_fresh_line();
        print("trap14: system call %u (%s) is not supported, and returns ENOSYS\n", number, name);
    }
    return -ENOSYS;
}

static void system_call_trap(struct trap_frame *trap)
{
    const uint32_t arguments[] = {trap->ebx, trap->ecx, trap->edx, trap->esi, trap->edi, trap->ebp};
    uint32_t number = trap->eax;
    memory_on_instruction_end();

    int32_t result;
    if (memory_on_system_call(number, arguments, &result))
        trap->eax = (uint32_t)result;
    else if (number < COUNT_OF(calls) && calls[number])
        trap->eax = (uint32_t)calls[number](arguments);
    else
        trap->eax = (uint32_t)missing_call(number);
}

void syscalls_init(void)
{
    trap_register(TRAP_SYSTEM_CALL, system_call_trap);
}
