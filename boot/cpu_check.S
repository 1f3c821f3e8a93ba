/* Stops with a message if the processor lacks a feature that the kernel uses. This must run before
 * any C code, because the compiler's output needs at least a Pentium Pro. So it cannot call the
 * drivers, and it writes the message to the screen and the serial ports itself. */

/* From cpuid's leaf 1: an FPU, 4 MiB pages, rdtsc, cmov and fxsave. */
#define NEEDED_FEATURES (1 << 0 | 1 << 3 | 1 << 4 | 1 << 15 | 1 << 24)

#define FLAGS_ID 0x00200000     /* can be changed only where cpuid exists (SDM 1, 3.4.3.3) */

#define COM1         0x3f8      /* the log */
#define COM3         0x3e8      /* the events, which the trap14 command reads */
#define LINE_CONTROL 3
#define LINE_STATUS  5
#define ALL_SENT     0x40
#define TEXT_MEMORY  0xb8000

#define REASON "this processor is too old: the kernel needs a Pentium II or later (an FPU, ", \
               "4 MiB pages, rdtsc, cmov and fxsave). In QEMU, leave out -cpu"

/* Returns cpuid's feature bits in %edx, and keeps %eax and %ebx. */
        .section .boot, "ax"
        .globl cpu_check
cpu_check:
        push %eax
        push %ebx
        pushf
        mov (%esp), %ecx
        xorl $FLAGS_ID, (%esp)
        popf
        pushf
        pop %eax
        xor %ecx, %eax
        test $FLAGS_ID, %eax
        jz refuse
        mov $1, %eax
        cpuid
        mov %edx, %eax
        and $NEEDED_FEATURES, %eax
        cmp $NEEDED_FEATURES, %eax
        jne refuse
        pop %ebx
        pop %eax
        ret

refuse:
        cld
        mov $TEXT_MEMORY, %edi          /* on the screen: clear it, and write the first line */
        mov $0x0720, %eax
        mov $80 * 25, %ecx
        rep stosw
        mov $TEXT_MEMORY, %edi
        mov $log, %esi
1:      lodsb
        cmp $'\n', %al
        je 2f
        stosw
        jmp 1b

2:      mov $COM1, %ebx
        mov $log, %esi
        call send
        mov $COM3, %ebx
        mov $events, %esi
        call send

        mov $2, %al                     /* leave as drivers/power.c does, with "bad input" */
        out %al, $0xf4
        mov $0x8900, %edx
        mov $shutdown, %esi
        mov $8, %ecx
        rep outsb
3:      hlt
        jmp 3b

/* Sends the text at %esi through the serial port at %ebx, set as drivers/serial.c sets it. */
send:
        lea LINE_CONTROL(%ebx), %edx
        mov $0x80, %al
        out %al, %dx
        mov %ebx, %edx
        mov $1, %al
        out %al, %dx
        inc %edx
        mov $0, %al
        out %al, %dx
        lea LINE_CONTROL(%ebx), %edx
        mov $0x03, %al
        out %al, %dx
1:      lea LINE_STATUS(%ebx), %edx
        in %dx, %al
        test $ALL_SENT, %al
        jz 1b
        lodsb
        test %al, %al
        jz 2f
        mov %ebx, %edx
        out %al, %dx
        jmp 1b
2:      ret

log:    .ascii "trap14: ", REASON
        .asciz "\nresult exit=2\n"
events: .ascii "{\"event\":\"error\",\"message\":\"", REASON
        .asciz "\"}\n{\"event\":\"result\",\"exit\":2}\n"
shutdown:
        .ascii "Shutdown"
