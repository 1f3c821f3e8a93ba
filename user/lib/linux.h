/* The numbers of Linux's i386 interface that the bundled programs use. */
#pragma once

enum system_call_number {
    SYS_EXIT = 1,
    SYS_FORK = 2,
    SYS_READ = 3,
    SYS_WRITE = 4,
    SYS_OPEN = 5,
    SYS_CLOSE = 6,
    SYS_UNLINK = 10,
    SYS_EXECVE = 11,
    SYS_GETPID = 20,
    SYS_KILL = 37,
    SYS_BRK = 45,
    SYS_MUNMAP = 91,
    SYS_FTRUNCATE = 93,
    SYS_SETITIMER = 104,
    SYS_WAIT4 = 114,
    SYS_MPROTECT = 125,
    SYS_MSYNC = 144,
    SYS_READV = 145,
    SYS_WRITEV = 146,
    SYS_MLOCK = 150,
    SYS_MUNLOCKALL = 153,
    SYS_SCHED_YIELD = 158,
    SYS_MREMAP = 163,
    SYS_RT_SIGACTION = 174,
    SYS_PREAD64 = 180,
    SYS_PWRITE64 = 181,
    SYS_MMAP2 = 192,
    SYS_MINCORE = 218,
    SYS_MADVISE = 219,
    SYS_EXIT_GROUP = 252,
};

enum standard_file {
    STDIN,
    STDOUT,
    STDERR,
};

#define PAGE_SIZE 4096u

#define PROT_NONE  0
#define PROT_READ  1
#define PROT_WRITE 2

#define MAP_SHARED    0x01
#define MAP_PRIVATE   0x02
#define MAP_FIXED     0x10
#define MAP_ANONYMOUS 0x20
#define MAP_POPULATE  0x8000

#define MREMAP_MAYMOVE 1
#define MREMAP_FIXED   2

#define MADV_DONTNEED 4

#define MS_SYNC 4

#define O_RDONLY  0
#define O_WRONLY  1
#define O_RDWR    02
#define O_CREAT   0100
#define O_EXCL    0200
#define O_APPEND  02000
#define O_CLOEXEC 02000000

#define SIGBUS  7
#define SIGUSR1 10
#define SIGSEGV 11
#define SIGALRM 14

#define SEGV_MAPERR 1
#define SEGV_ACCERR 2
#define BUS_ADRERR  2

#define SA_SIGINFO  4
#define SA_RESTORER 0x04000000
#define SA_RESTART  0x10000000
#define SA_NODEFER  0x40000000

#define EAGAIN 11
#define ENOMEM 12
#define EFAULT 14
