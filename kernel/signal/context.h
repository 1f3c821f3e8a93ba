/* A program's registers, as a signal handler sees them and may change them. */
#pragma once

#include "kernel/cpu/x86.h"

/* Linux's struct sigcontext. */
struct context {
    uint32_t gs, fs, es, ds, edi, esi, ebp, esp, ebx, edx, ecx, eax;
    uint32_t trap_number, trap_error, eip, cs, eflags, esp_again, ss;
    uint32_t fpu; /* the address of a struct fpu_context, or 0 */
    uint32_t low_mask, fault_address;
};

/* Linux's struct _fpstate: the x87's registers in their old layout, and then all in the new. */
struct fpu_context {
    struct x87_state x87;
    uint16_t status, old_layout_only;
    struct fpu_state all;
};

/* These all act on the running process. */
struct context context_save(void);
void fpu_context_save(struct fpu_context *saved);
void fpu_context_reset(void);

/* The program may have written anything into a saved context. So these load only values that it
 * could have loaded itself. The first returns false, and changes nothing, if the code segment or
 * the stack segment is not one of its own. */
bool context_load(const struct context *saved);
void fpu_context_load(const struct fpu_context *saved);
