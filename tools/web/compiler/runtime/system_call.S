/* musl makes read, write and other calls that may wait through __syscall_cp(number, six words).
 * Its own version always puts the sixth in EBP, and the kernel could then not find the line that
 * made the call. The few calls that use a sixth word never pass 0. */
        .text
        .globl __syscall_cp
__syscall_cp:
        push %ebp
        mov %esp, %ebp
        push %ebx
        push %esi
        push %edi
        mov 8(%ebp), %eax
        mov 12(%ebp), %ebx
        mov 16(%ebp), %ecx
        mov 20(%ebp), %edx
        mov 24(%ebp), %esi
        mov 28(%ebp), %edi
        cmpl $0, 32(%ebp)
        cmovne 32(%ebp), %ebp
        int $0x80
        pop %edi
        pop %esi
        pop %ebx
        pop %ebp
        ret
