/* TinyCC calls alloca as a function, and then pops the argument, so that is pushed again. */
        .text
        .globl alloca
alloca:
        pop %edx
        pop %eax
        sub %eax, %esp
        and $-16, %esp
        mov %esp, %eax
        push %eax
        push %edx
        ret
