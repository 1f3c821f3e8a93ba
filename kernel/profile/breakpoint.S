/* A short way into the kernel for the breakpoints of allocations.c, of which there may be millions.
 * It changes no segment register and switches no thread. What it cannot serve goes the usual way. */
#include "kernel/cpu/segments.h"
#include "kernel/cpu/trap.h"

#define SEGMENTS 16 /* the bytes of a struct trap_frame that are left unfilled */

        .text
        .globl breakpoint_entry
breakpoint_entry:
        push $0                         /* no error code */
        push $TRAP_BREAKPOINT
        sub $SEGMENTS, %esp
        pusha
        mov %ds, %ax                    /* the program's usual segment reaches the kernel too */
        mov %es, %dx
        cmp $USER_DATA, %ax
        jne 1f
        cmp $USER_DATA, %dx
        jne 1f
        cld
        push %esp
        call serve_breakpoint
        add $4, %esp
        test %al, %al
        jz 1f
        popa
        add $SEGMENTS + 8, %esp
        iret

1:      popa
        add $SEGMENTS + 8, %esp
        jmp *%ss:trap_entries + 4 * TRAP_BREAKPOINT
