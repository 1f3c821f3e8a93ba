// The processor describes itself as QEMU's does. glibc chooses its routines by this description,
// and other routines would lie on other pages. assemble/emulator.ts sends CPUID here.

type Registers = [eax: number, ebx: number, ecx: number, edx: number];

/** One past the last real port, so that only the emulator itself can write to it. */
export const CPUID_PORT = 0x10000;

// What QEMU 7.2 answers for its default processor, qemu32, apart from its name.
const LEAVES: Record<number, Registers | undefined> = {
  0: [4, 0x756e6547, 0x6c65746e, 0x49656e69], // "GenuineIntel"
  1: [0x663, 0x800, 0x80000001, 0x781abfd],
  2: [1, 0, 0x4d, 0x2c307d],
  3: [0, 0, 0, 0],
  0x80000000: [0x80000004, 0x756e6547, 0x6c65746e, 0x49656e69],
  0x80000001: [0x663, 0, 0, 0],
  0x80000002: [0x363876, 0, 0, 0], // its name, "v86"
  0x80000003: [0, 0, 0, 0],
  0x80000004: [0, 0, 0, 0],
};
// Leaf 4, by its subleaf.
const CACHES: Registers[] = [
  [0x121, 0x1c0003f, 0x3f, 1], [0x122, 0x1c0003f, 0x3f, 1],
  [0x143, 0x3c0003f, 0xfff, 1], [0x163, 0x3c0003f, 0x3fff, 6],
];

/** Answers in the same four registers, which are in the processor's order: EAX, ECX, EDX, EBX. */
export function answerCpuid(registers: Int32Array): void {
  const leaf = (registers[0] ?? 0) >>> 0, subleaf = registers[1] ?? 0;
  // A leaf that it does not have is answered as leaf 4 is, the highest of the basic ones.
  const [eax, ebx, ecx, edx] = LEAVES[leaf] ?? CACHES[subleaf] ?? [0, 0, 0, 0];
  registers.set([eax, ecx, edx, ebx]);
}
