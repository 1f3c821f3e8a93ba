/* The Multiboot header and the first instructions: turn paging on and call kernel_main(). */
#include "kernel/cpu/layout.h"

/* Multiboot 0.6.96, 3.1.2: we want modules on page boundaries, and a memory map. */
#define HEADER_MAGIC 0x1badb002
#define HEADER_FLAGS 0x00000003

#define LARGE_PAGE      0x400000
#define LARGE_PAGE_BITS 0x083           /* present, writable, 4 MiB; not for ring 3 */
#define KERNEL_ENTRY    (KERNEL_BASE / LARGE_PAGE)

/* SDM 3A, 2.5. Without WRITE_PROTECT, ring 0 could write through a copy-on-write page. */
#define CR0_PROTECTED     0x00000001
#define CR0_NATIVE_FPU    0x00000032
#define CR0_WRITE_PROTECT 0x00010000
#define CR0_PAGING        0x80000000
#define CR4_LARGE_PAGES   0x00000010
#define CR4_FXSAVE        0x00000200
#define CR4_SSE_TRAPS     0x00000400    /* a reserved bit, where there is no SSE */
#define FEATURE_SSE       0x02000000

        .section .multiboot, "a"
        .balign 4
        .long HEADER_MAGIC, HEADER_FLAGS, -(HEADER_MAGIC + HEADER_FLAGS)

/* The loader leaves its magic number in %eax and the address of its information in %ebx. */
        .section .boot, "ax"
        .globl boot_entry
boot_entry:
        mov $boot_stack_top - KERNEL_BASE, %esp
        call cpu_check
        mov $CR4_LARGE_PAGES | CR4_FXSAVE, %ecx
        test $FEATURE_SSE, %edx
        jz 1f
        or $CR4_SSE_TRAPS, %ecx
1:      mov %ecx, %cr4
        mov $kernel_directory - KERNEL_BASE, %ecx
        mov %ecx, %cr3
        mov $CR0_PROTECTED | CR0_NATIVE_FPU | CR0_WRITE_PROTECT | CR0_PAGING, %ecx
        mov %ecx, %cr0
        jmp paged_entry

        .text
paged_entry:
        movl $0, kernel_directory       /* the mapping at address 0 is no longer needed */
        mov %cr3, %ecx
        mov %ecx, %cr3
        mov $boot_stack_top, %esp
        xor %ebp, %ebp
        push $0                         /* start from known flags */
        popf
        push $kernel_directory
        push %ebx
        push %eax
        call kernel_main

/* The first page directory. Its upper quarter is copied into that of every process. */
        .data
        .balign PAGE_SIZE
kernel_directory:
        .long LARGE_PAGE_BITS           /* maps the first 4 MiB at address 0, for the jump */
        .fill KERNEL_ENTRY - 1, 4, 0
        .set physical, 0
        .rept 1024 - KERNEL_ENTRY
        .long physical | LARGE_PAGE_BITS
        .set physical, physical + LARGE_PAGE
        .endr

        .bss
        .balign 16
        .skip 4 * PAGE_SIZE
boot_stack_top:
