/* The x86 instructions that C has no words for. "SDM" is Intel's Software Developer's Manual. */
#pragma once

#include "lib/base.h"

static inline uint8_t in8(unsigned port)
{
    uint8_t value;
    __asm__ volatile("inb %w1, %0" : "=a"(value) : "Nd"(port) : "memory");
    return value;
}

static inline uint16_t in16(unsigned port)
{
    uint16_t value;
    __asm__ volatile("inw %w1, %0" : "=a"(value) : "Nd"(port) : "memory");
    return value;
}

static inline uint32_t in32(unsigned port)
{
    uint32_t value;
    __asm__ volatile("inl %w1, %0" : "=a"(value) : "Nd"(port) : "memory");
    return value;
}

static inline void out8(unsigned port, uint32_t value)
{
    __asm__ volatile("outb %b0, %w1" : : "a"(value), "Nd"(port) : "memory");
}

static inline void out_bytes(unsigned port, const char *bytes, size_t count)
{
    __asm__ volatile("rep outsb" : "+S"(bytes), "+c"(count) : "d"(port) : "memory");
}

static inline void out16(unsigned port, uint32_t value)
{
    __asm__ volatile("outw %w0, %w1" : : "a"(value), "Nd"(port) : "memory");
}

static inline void out32(unsigned port, uint32_t value)
{
    __asm__ volatile("outl %0, %w1" : : "a"(value), "Nd"(port) : "memory");
}

/* CR2 holds the address whose access caused the last page fault. */
static inline uint32_t read_cr2(void)
{
    uint32_t address;
    __asm__ volatile("mov %%cr2, %0" : "=r"(address));
    return address;
}

static inline void write_cr2(uint32_t address)
{
    __asm__ volatile("mov %0, %%cr2" : : "r"(address));
}

/* CR3 holds the physical address of the page directory. Writing it empties the TLB. */
static inline void write_cr3(uint32_t directory)
{
    __asm__ volatile("mov %0, %%cr3" : : "r"(directory) : "memory");
}

/* Drops one page's TLB entry (SDM 3A, 4.10.4). */
static inline void invlpg(uint32_t address)
{
    __asm__ volatile("invlpg (%0)" : : "r"(address) : "memory");
}

static inline uint64_t read_cycle_counter(void)
{
    uint64_t cycles;
    __asm__ volatile("rdtsc" : "=A"(cycles));
    return cycles;
}

/* The feature bits that cpuid's leaf 1 gives in %edx. */
static inline uint32_t cpu_features(void)
{
    uint32_t leaf = 1, features;
    __asm__("cpuid" : "+a"(leaf), "=d"(features) : : "ebx", "ecx");
    return features;
}

/* sti takes effect one instruction late, so no interrupt slips in ahead of the hlt. */
static inline void wait_for_interrupt(void)
{
    __asm__ volatile("sti; hlt; cli" : : : "memory");
}

static inline void take_pending_interrupts(void)
{
    __asm__ volatile("sti; nop; cli" : : : "memory");
}

/* The x87, MMX and SSE registers, as fxsave lays them out (SDM 1, 10.5.1). */
struct fpu_state {
    _Alignas(16) uint16_t control;
    uint16_t status;
    uint8_t tags_and_pointers[20];
    uint32_t sse_control, sse_control_mask;
    uint8_t registers[480];
};

/* As after a reset: every exception masked, every register zero. */
#define FRESH_FPU_STATE ((struct fpu_state){.control = 0x37f, .sse_control = 0x1f80})

static inline void fpu_save(struct fpu_state *state)
{
    __asm__ volatile("fxsave %0" : "=m"(*state));
}

static inline void fpu_restore(const struct fpu_state *state)
{
    __asm__ volatile("fxrstor %0" : : "m"(*state));
}

/* The x87's registers alone, as the older fnsave lays them out (SDM 1, 8.1.10). */
struct x87_state {
    uint32_t words[27];
};

static inline void x87_save_and_reset(struct x87_state *state)
{
    __asm__ volatile("fnsave %0" : "+m"(*state));
}

/* Without the reset, frstor would raise an exception that the old state has pending. */
static inline void x87_restore(const struct x87_state *state)
{
    __asm__ volatile("fninit; frstor %0" : : "m"(*state));
}
